// Checks the download: the WebAssembly module with its fonts, gzipped.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { inPackage } from "./paths.js";

const MOST_BYTES = 1_750_000;

const sizeOf = (name: string) => gzipSync(readFileSync(inPackage(`dist/${name}`))).length;
for (const name of ["webcgm.wasm", "webcgm.js", "webcgm-legacy.js"])
  console.log(`${name}: ${sizeOf(name)} bytes gzipped`);
if (sizeOf("webcgm.wasm") > MOST_BYTES) {
  console.error(`webcgm.wasm may have at most ${MOST_BYTES}`);
  process.exitCode = 1;
}
