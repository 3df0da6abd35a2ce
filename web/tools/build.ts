// Builds the package into dist/. Usage: build.ts [--quick] [--scripts-only]

import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, rmSync } from "node:fs";
import { parseArgs } from "node:util";
import { type BuildOptions, build } from "esbuild";
import manifest from "../package.json" with { type: "json" };
import { inPackage } from "./paths.js";
import { buildWasm } from "./wasm.js";

async function bundle(entry: string, output: string, options: BuildOptions): Promise<void> {
  await build({
    entryPoints: [inPackage(entry)],
    outfile: inPackage(output),
    bundle: true,
    target: "es2022",
    define: { VERSION: JSON.stringify(manifest.version) },
    ...options,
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
await bundle("lib/index.ts", "dist/webcgm.js", { format: "esm" });
await bundle("lib/viewer-page.ts", "dist/webcgm-viewer.js", { format: "esm", minify: true });
// Old pages come in any encoding, which their scripts inherit: esbuild's output is ASCII.
await bundle("lib/legacy/index.ts", "dist/webcgm-legacy.js", { format: "iife", minify: true });
cpSync(inPackage("build/webcgm_bg.wasm"), inPackage("dist/webcgm.wasm"));
cpSync(inPackage("lib/viewer.html"), inPackage("dist/viewer.html"));
cpSync(inPackage("../docs/browser.md"), inPackage("dist/browser.md"));
copyLicences();
execFileSync(
  process.execPath,
  [inPackage("node_modules/typescript/bin/tsc"), "--project", inPackage("lib")],
  { stdio: "inherit" },
);
