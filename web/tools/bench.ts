// Measures the viewer as a manual uses it. Usage: bench.ts FOLDER LARGE.cgm [--dist DIR]
//
// FOLDER has the figures of a manual. `--dist` measures another build of the package. Memory is
// read from /proc, so this runs on Linux only.

import { readFileSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { launch } from "./browser.js";
import { inPackage } from "./paths.js";
import { type Content, folder, serve } from "./server.js";

const { values, positionals } = parseArgs({
  options: { dist: { type: "string" } },
  allowPositionals: true,
});
const [figures, large] = positionals.map((path) => resolve(path));
if (!figures || !large) throw new Error("usage: bench.ts FOLDER LARGE.cgm [--dist DIR]");
const names = readdirSync(figures).filter((name) => /\.cgm$/i.test(name));

let html = "";
/** The gzipped size of each file that has been asked for. */
const sent = new Map<string, number>();
const routes = [folder("/", values.dist ?? inPackage("dist")), folder("/figures/", figures)];
const server = await serve([
  (path) =>
    path === "/index.html" ? html : path === "/large.cgm" ? readFileSync(large) : undefined,
  ...routes.map((route) => async (path: string): Promise<Content | undefined> => {
    const content = await route(path);
    if (content && !sent.has(path)) sent.set(path, gzipSync(content).length);
    return content;
  }),
]);

/** Runs `measure` in a new browser with a screen of twice the usual density. */
async function inBrowser(
  measure: (
    page: Page,
    show: (body: string) => Promise<void>,
    megabytes: () => Promise<number>,
  ) => Promise<void>,
): Promise<void> {
  const browser = await launch();
  const session = await browser.newBrowserCDPSession();
  const page = await browser.newPage({
    viewport: { width: 1280, height: 800 },
    deviceScaleFactor: 2,
  });
  const show = async (body: string) => {
    html = `<!doctype html><script type="module" src="/webcgm.js"></script><body style="margin: 0">${body}`;
    await page.goto(`${server.origin}/`);
    await page.evaluate(
      `Promise.all([...document.querySelectorAll("web-cgm")].map((it) => it.whenLoaded())).then(() => {})`,
    );
  };
  const megabytes = async () => {
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    const kilobytes = processInfo.map(({ id }) =>
      Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, "utf8"))?.[1]),
    );
    return Math.round(kilobytes.reduce((sum, each) => sum + each) / 1024);
  };
  await measure(page, show, megabytes);
  await browser.close();
}

/** The longest task of the page's thread during `work`, from Chromium's trace. */
async function longestTask(page: Page, work: () => Promise<void>): Promise<string> {
  interface Traced {
    name: string;
    dur?: number;
    tdur?: number;
    pid: number;
    tid: number;
    args?: { name?: string };
  }
  const browser = page.context().browser();
  await browser?.startTracing(page, { categories: ["toplevel"] });
  await work();
  const { traceEvents } = JSON.parse(String(await browser?.stopTracing())) as {
    traceEvents: Traced[];
  };
  const threads = traceEvents.filter(({ args }) => args?.name === "CrRendererMain");
  const tasks = traceEvents.filter(
    (event) =>
      event.name.endsWith("RunTask") &&
      threads.some(({ pid, tid }) => pid === event.pid && tid === event.tid),
  );
  const most = (field: "dur" | "tdur") =>
    (Math.max(...tasks.map((task) => task[field] ?? 0)) / 1000).toFixed(1);
  return `longest task ${most("dur")} ms, or ${most("tdur")} ms of the processor's time`;
}

await inBrowser(async (_, show) => {
  const totals: number[] = [];
  for (const name of names) {
    sent.clear();
    await show(`<web-cgm src="figures/${name}"></web-cgm>`);
    await setTimeout(200);
    totals.push([...sent.values()].reduce((sum, each) => sum + each));
  }
  console.log(
    `First load of each figure: ${Math.min(...totals)} to ${Math.max(...totals)} bytes gzipped`,
  );
});

await inBrowser(async (page, show, megabytes) => {
  await show("");
  const blank = await megabytes();
  const all = Array.from(
    { length: 50 },
    (_, index) =>
      `<web-cgm style="width: 800px" src="figures/${names[index % names.length] ?? ""}?${index}"></web-cgm>`,
  );
  let most = 0;
  const read = async () => {
    await show(all.join(""));
    for (let top = 0; top < 50 * 600; top += 600) {
      await page.evaluate((top) => scrollTo(0, top), top);
      await setTimeout(150);
      most = Math.max(most, await megabytes());
    }
  };
  await read();
  await page.evaluate(() => document.body.replaceChildren());
  await setTimeout(5000);
  const memory = `at most ${most - blank} MB over a blank page's ${blank}, ${(await megabytes()) - blank} MB once removed`;
  // Tracing takes memory of its own, so it has a second run.
  const task = await longestTask(page, read);
  console.log(`Fifty figures, scrolled through: ${memory}; ${task}`);
});

await inBrowser(async (page, show) => {
  await show(`<web-cgm src="large.cgm" style="width: 1280px; height: 800px"></web-cgm>`);
  await page.evaluate(
    `document.querySelector("web-cgm").getWebCGMDocument().addEventListener("click", () => {})`,
  );
  await page.mouse.move(640, 400);
  await setTimeout(1000);
  const task = await longestTask(page, async () => {
    for (let step = 0; step < 10; step++) {
      await page.mouse.wheel(0, -50);
      await setTimeout(50);
    }
    await page.mouse.down();
    for (const [x, y] of [
      [100, 100],
      [1200, 700],
      [640, 400],
    ] as const)
      await page.mouse.move(x, y, { steps: 20 });
    await page.mouse.up();
    await setTimeout(500);
  });
  console.log(`Zooming and dragging the large figure: ${task}`);
});
server.close();
