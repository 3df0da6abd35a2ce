// Builds the package into dist/. Usage: build.ts [--quick] [--scripts-only]

import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { parseArgs } from "node:util";
import { type BuildOptions, build } from "esbuild";
import manifest from "../package.json" with { type: "json" };
import { writeGlue } from "./glue.js";
import { inPackage } from "./paths.js";
import { buildWasm } from "./wasm.js";

async function bundle(entry: string, output: string, options: BuildOptions): Promise<void> {
  await build({
    entryPoints: [inPackage(entry)],
    outfile: inPackage(output),
    bundle: true,
    target: "es2022",
    minify: true,
    ...options,
    define: { VERSION: JSON.stringify(manifest.version), ...options.define },
  });
}

function copyLicences(): void {
  for (const [from, to] of [
    ["..", "dist/licences"],
    ["../fonts", "dist/licences/fonts"],
  ] as const) {
    for (const name of readdirSync(inPackage(from)).filter(
      (each) => /licen[cs]e/i.test(each) || (from !== ".." && each === "README.md"),
    )) {
      cpSync(inPackage(`${from}/${name}`), inPackage(`${to}/${name}`), { recursive: true });
    }
  }
}

const { values } = parseArgs({
  options: { quick: { type: "boolean" }, "scripts-only": { type: "boolean" } },
});
if (!values["scripts-only"]) await buildWasm(values.quick ?? false);

rmSync(inPackage("dist"), { recursive: true, force: true });
writeGlue();
await bundle("lib/drawing/worker.ts", "dist/webcgm-worker.js", { format: "iife" });
const worker = readFileSync(inPackage("dist/webcgm-worker.js"), "utf8");
const define = { WORKER_SOURCE: JSON.stringify(worker) };
await bundle("lib/index.ts", "dist/webcgm.js", { format: "esm", define });
await bundle("lib/viewer-page.ts", "dist/webcgm-viewer.js", { format: "esm", define });
// Old pages come in any encoding, which their scripts inherit: esbuild's output is ASCII.
await bundle("lib/legacy/index.ts", "dist/webcgm-legacy.js", { format: "iife", define });
await bundle("lib/node.ts", "dist/webcgm-node.js", {
  format: "esm",
  platform: "node",
  minify: false,
});
cpSync(inPackage("build/complete/webcgm_bg.wasm"), inPackage("dist/webcgm.wasm"));
cpSync(inPackage("build/lean/webcgm_bg.wasm"), inPackage("dist/webcgm-lean.wasm"));
for (const name of readdirSync(inPackage("../fonts")).filter((each) => /\.[ot]tf$/.test(each))) {
  cpSync(inPackage(`../fonts/${name}`), inPackage(`dist/fonts/${name}`));
}
cpSync(inPackage("lib/viewer.html"), inPackage("dist/viewer.html"));
for (const name of ["browser.md", "browser-hosting.md", "node.md"]) {
  cpSync(inPackage(`../docs/${name}`), inPackage(`dist/${name}`));
}
copyLicences();
execFileSync(
  process.execPath,
  [inPackage("node_modules/typescript/bin/tsc"), "--project", inPackage("lib")],
  { stdio: "inherit" },
);
cpSync(inPackage("lib/jsx.d.ts"), inPackage("dist/types/jsx.d.ts"));
