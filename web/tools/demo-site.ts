// The demo's files, on top of the built package.

import { build } from "esbuild";
import { inPackage } from "./paths.js";
import { type Route, folder } from "./server.js";

async function script(): Promise<Uint8Array | undefined> {
  const { outputFiles } = await build({
    entryPoints: [inPackage("demo/main.ts")],
    bundle: true,
    format: "esm",
    write: false,
    tsconfigRaw: {},
  });
  return outputFiles[0]?.contents;
}

export const DEMO_SITE: readonly Route[] = [
  (path) => (path === "/main.js" ? script() : undefined),
  folder("/", inPackage("demo")),
  folder("/", inPackage("dist")),
  folder("/", inPackage("../examples")),
];
