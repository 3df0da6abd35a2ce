// What `npm pack` gives, in a project that has nothing else.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import { buildSync } from "esbuild";
import { exceeds } from "../tools/measure.js";
import { inPackage } from "../tools/paths.js";
import { RED } from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import { files, origin, requestsOf, show } from "./harness.js";

const APP = `import { type WebCGMPicture, configure } from "webcgm";
configure({ wasm: "/installed/webcgm.wasm" });
const viewer = document.body.appendChild(document.createElement("web-cgm"));
viewer.src = "sample.cgm";
const picture: WebCGMPicture | null = (await viewer.whenLoaded()).firstPicture;
picture?.highlight(picture.getAppStructuresByName("item-3"), "new");
// @ts-expect-error: the declarations know the style properties.
picture?.getStyleProperty("colour");
document.title = "ready";`;

const REACT_APP = `import { useRef } from "react";
import { createRoot } from "react-dom/client";
import "webcgm";
import type { WebCGMElement } from "webcgm";

function App() {
  const viewer = useRef<WebCGMElement>(null);
  const loaded = () => (document.title = String(viewer.current?.search("CP-1210").length));
  // @ts-expect-error: the declarations know the attributes' values.
  void (<web-cgm loading="soon" />);
  return <web-cgm ref={viewer} src="/sample.cgm#id(impeller)" loading="lazy" navigation-zoom={4} callouts={false} className="figure" style={{ width: 560 }} onload={loaded} />;
}

createRoot(document.body.appendChild(document.createElement("div"))).render(<App />);`;

const NODE_APP = `import { open } from "webcgm/node";
export const draw = (bytes: Uint8Array): Uint8Array => open(bytes).toPng({ width: 100 });`;

/** A folder with nothing but the installed tarball, and a function that runs a program in it. */
function freshProject(t: TestContext): [string, (program: string, ...rest: string[]) => string] {
  const project = mkdtempSync(join(tmpdir(), "webcgm-"));
  t.after(() => rmSync(project, { recursive: true }));
  const run = (program: string, ...rest: string[]) =>
    execFileSync(program, rest, { cwd: project, encoding: "utf8" }).trim();
  writeFileSync(join(project, "package.json"), `{ "type": "module" }`);
  run(
    "npm",
    "install",
    "--offline",
    "--no-audit",
    `./${run("npm", "pack", "--silent", inPackage("."))}`,
  );
  return [project, run];
}

test("the tarball installs, type-checks, bundles and runs in a fresh project", async (t) => {
  const [project, run] = freshProject(t);
  writeFileSync(join(project, "app.ts"), APP);
  writeFileSync(join(project, "server.ts"), NODE_APP);
  run(
    inPackage("node_modules/.bin/tsc"),
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--lib",
    "es2022,dom",
    "app.ts",
    "server.ts",
  );
  // A server that renders pages imports it too.
  run(process.execPath, "--input-type=module", "--eval", `import "webcgm"; import "webcgm/node";`);
  buildSync({
    absWorkingDir: project,
    entryPoints: ["app.ts"],
    outfile: "app.js",
    bundle: true,
    format: "esm",
  });

  const installed = join(project, "node_modules/webcgm");
  assert.equal(readdirSync(join(installed, "dist/licences")).includes("LICENSE-MIT"), true);
  files.set("/installed/app.js", readFileSync(join(project, "app.js")));
  for (const name of ["webcgm.wasm", "webcgm-legacy.js"])
    files.set(`/installed/${name}`, readFileSync(join(installed, "dist", name)));
  const page = await show(
    t,
    `<body style="width: 600px"><script type="module" src="/installed/app.js"></script>`,
  );
  await page.waitForFunction(() => document.title === "ready");
  exceeds((await (await Stage.in(page, "web-cgm")).look()).coloured(RED).length, 100);
  await Stage.in(
    await show(
      t,
      `<script src="/installed/webcgm-legacy.js"></script><object type="image/cgm" data="sample.cgm"></object>`,
    ),
    "object",
  );
});

test("a fresh Vite and React app compiles and runs, and Vite finds the package's files", async (t) => {
  const [project, run] = freshProject(t);
  mkdirSync(join(project, "node_modules/@types"));
  for (const name of ["react", "react-dom", "@types/react", "@types/react-dom"]) {
    symlinkSync(inPackage(`node_modules/${name}`), join(project, "node_modules", name));
  }
  const compilerOptions = {
    strict: true,
    noEmit: true,
    jsx: "react-jsx",
    module: "esnext",
    moduleResolution: "bundler",
  };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeFileSync(join(project, "main.tsx"), REACT_APP);
  writeFileSync(
    join(project, "index.html"),
    `<!doctype html><script type="module" src="/main.tsx"></script>`,
  );
  run(inPackage("node_modules/.bin/tsc"));
  run(inPackage("node_modules/.bin/vite"), "build", "--base", "/vite/");
  for (const name of readdirSync(join(project, "dist/assets"))) {
    files.set(`/vite/assets/${name}`, readFileSync(join(project, "dist/assets", name)));
  }
  files.set("/vite/index.html", readFileSync(join(project, "dist/index.html")));
  const page = await show(t, "");
  const requests = requestsOf(page);
  await page.goto(`${origin}/vite/`);
  await page.waitForFunction(() => document.title === "1");
  exceeds((await (await Stage.in(page, "web-cgm")).look()).inked().length, 1000);
  const assets = requests
    .filter((path) => path.includes("assets"))
    .map((path) => path.replace(/.*\/|-[\w-]{8}(?=\.)/g, ""));
  assert.deepEqual([...new Set(assets)].sort(), [
    "index.js",
    "sans-bold.otf",
    "webcgm-lean.wasm",
    "webcgm-worker.js",
  ]);
});
