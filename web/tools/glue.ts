// Turns wasm-bindgen's glue, which serves one instance, into a function that makes one for each.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { inPackage } from "./paths.js";

function interfaceOf(kind: string): { imports: string[]; exports: string[] } {
  const module = new WebAssembly.Module(readFileSync(inPackage(`build/${kind}/webcgm_bg.wasm`)));
  return {
    imports: WebAssembly.Module.imports(module).map(({ name }) => name),
    exports: WebAssembly.Module.exports(module)
      .map(({ name }) => name)
      .sort(),
  };
}

export function writeGlue(): void {
  // The lean module's glue must fit the complete one too.
  const [lean, complete] = [interfaceOf("lean"), interfaceOf("complete")];
  assert.deepEqual(complete.exports, lean.exports);
  assert.deepEqual(
    complete.imports.filter((name) => !lean.imports.includes(name)),
    [],
  );
  const { code } = transformSync(readFileSync(inPackage("build/lean/webcgm.js")), {
    format: "cjs",
  });
  const body = `const module = {};\n${code.replaceAll('require("#host")', "host")}\nreturn module.exports;`;
  writeFileSync(inPackage("build/glue.js"), `export function glue(host) {\n${body}\n}\n`);
  const declaration = `export function glue(host: object): typeof import("./lean/webcgm.js");\n`;
  writeFileSync(inPackage("build/glue.d.ts"), declaration);
}
