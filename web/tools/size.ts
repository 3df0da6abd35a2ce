// Checks the downloads, gzipped.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { inPackage } from "./paths.js";

/** The first leaves 100,000 of a first load's 800,000 for the figure. */
const LIMITS = [
  [["webcgm.js", "webcgm-worker.js", "webcgm-lean.wasm"], 700_000],
  [["webcgm.wasm"], 1_750_000],
] as const;

for (const [names, most] of LIMITS) {
  const sizes = names.map((name) => gzipSync(readFileSync(inPackage(`dist/${name}`))).length);
  const total = sizes.reduce((sum, size) => sum + size);
  console.log(`${names.join(" + ")}: ${total} bytes gzipped, of at most ${most}`);
  if (total > most) process.exitCode = 1;
}
