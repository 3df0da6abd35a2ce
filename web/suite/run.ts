// Runs the official suite's pages and dynamic tests in Chromium.

import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join, parse, resolve } from "node:path";
import { parseArgs } from "node:util";
import type { BrowserContext } from "playwright-core";
import { confined, launch } from "../tools/browser.js";
import { DYNAMIC } from "./dynamic.js";
import { PAGES, unknownPage } from "./pages/index.js";
import { serveSuite } from "./site.js";
import { type Script, Trial } from "./trial.js";

const USAGE =
  "usage: npm run suite -- SUITE [--json FILE] [--only PATTERN] [--sheets DIR] [--font FILE]";
const TABS = 2;

interface Test {
  readonly name: string;
  readonly path: string;
  readonly script: Script | undefined;
}

interface Result {
  readonly name: string;
  readonly status: "pass" | "fail" | "skip";
  readonly detail: string;
}

function testsIn(root: string): Test[] {
  const pages = ["20tests", "21tests"].flatMap((folder) =>
    readdirSync(join(root, folder))
      .filter((file) => file.endsWith(".htm"))
      .sort()
      .map((file) => ({
        name: `${folder}/${parse(file).name}`,
        path: `${folder}/${file}`,
        script: PAGES[parse(file).name] ?? unknownPage,
      })),
  );
  const names =
    readFileSync(join(root, "dynamic10/allDynamic10.lst"), "latin1").match(/\S+/g) ?? [];
  return [
    ...pages,
    ...names.map((name) => ({
      name: `dynamic10/${name}`,
      path: `dynamic10/${name}-dyn.html`,
      script: DYNAMIC[name],
    })),
  ];
}

async function perform(
  { name, script }: Test,
  context: BrowserContext,
  url: string,
  sheets?: string,
): Promise<Result> {
  if (!script) return { name, status: "skip", detail: "the runner has no steps for this test" };
  try {
    const trial = new Trial(await context.newPage(), url, sheets);
    await script(trial);
    await trial.finish();
    return {
      name,
      status: trial.defects.length > 0 ? "skip" : "pass",
      detail: trial.defects.join(" "),
    };
  } catch (error) {
    const where = /suite\/(pages\/|dynamic)[\w-]*\.ts:\d+/.exec(
      error instanceof Error ? (error.stack ?? "") : "",
    );
    return {
      name,
      status: "fail",
      detail: `${String(error).replace(/\s+/g, " ").slice(0, 300)} (${where?.[0] ?? "suite/trial.ts"})`,
    };
  } finally {
    await context.close();
  }
}

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    json: { type: "string" },
    only: { type: "string", default: "" },
    sheets: { type: "string" },
    font: { type: "string", default: "/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf" },
  },
});
// npm runs scripts in the package's folder, but paths are the caller's.
const given = (path: string) => resolve(process.env.INIT_CWD ?? "", path);
const root = given(positionals[0] ?? fail(USAGE));
if (!existsSync(join(root, "20tests")))
  fail(`${root} is not the WebCGM test suite: it has no 20tests`);
if (!existsSync(given(values.font)))
  fail(`${values.font} is missing: give a font with Chinese characters as --font`);
const queue = testsIn(root).filter(({ name }) => new RegExp(values.only).test(name));
if (queue.length === 0) fail(`no test matches ${values.only}`);
const sheets = values.sheets && given(values.sheets);
if (sheets) mkdirSync(sheets, { recursive: true });

const [server, browser] = await Promise.all([serveSuite(root, given(values.font)), launch()]);
const results: Result[] = [];
async function work(): Promise<void> {
  for (let test = queue.shift(); test; test = queue.shift()) {
    const context = await confined(browser, server.origin, {
      viewport: { width: 1100, height: 1000 },
    });
    const result = await perform(test, context, `${server.origin}/${test.path}`, sheets);
    if (result.status !== "pass") console.log(`${result.status} ${result.name}: ${result.detail}`);
    results.push(result);
  }
}
await Promise.all(Array.from({ length: TABS }, work));
await browser.close();
server.close();

results.sort((a, b) => a.name.localeCompare(b.name, "en"));
if (values.json) {
  mkdirSync(dirname(given(values.json)), { recursive: true });
  writeFileSync(given(values.json), `${JSON.stringify(results, undefined, 2)}\n`);
}
const count = (status: Result["status"]) =>
  results.filter((result) => result.status === status).length;
console.log(
  `${results.length} tests: ${count("pass")} pass, ${count("fail")} fail, ${count("skip")} skipped`,
);
process.exitCode = count("fail") > 0 ? 1 : 0;
