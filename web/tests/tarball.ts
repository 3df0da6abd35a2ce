// What `npm pack` gives, in a project that has nothing else.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { buildSync } from "esbuild";
import { exceeds } from "../tools/measure.js";
import { inPackage } from "../tools/paths.js";
import { RED } from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import { files, show } from "./harness.js";

const APP = `import { type WebCGMPicture, configure } from "webcgm";
configure({ wasm: "/installed/webcgm.wasm" });
const viewer = document.body.appendChild(document.createElement("web-cgm"));
viewer.src = "sample.cgm";
const picture: WebCGMPicture | null = (await viewer.whenLoaded()).firstPicture;
picture?.highlight(picture.getAppStructuresByName("item-3"), "new");
// @ts-expect-error: the declarations know the style properties.
picture?.getStyleProperty("colour");
document.title = "ready";`;

test("the tarball installs, type-checks, bundles and runs in a fresh project", async (t) => {
  const project = mkdtempSync(join(tmpdir(), "webcgm-"));
  t.after(() => rmSync(project, { recursive: true }));
  const run = (command: string, ...rest: string[]) =>
    execFileSync(command, rest, { cwd: project, encoding: "utf8" }).trim();
  writeFileSync(join(project, "package.json"), `{ "type": "module" }`);
  writeFileSync(join(project, "app.ts"), APP);
  run(
    "npm",
    "install",
    "--offline",
    "--no-audit",
    `./${run("npm", "pack", "--silent", inPackage("."))}`,
  );
  run(
    inPackage("node_modules/.bin/tsc"),
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--lib",
    "es2022,dom",
    "app.ts",
  );
  // A server that renders pages imports it too.
  run(process.execPath, "--input-type=module", "--eval", `import "webcgm"`);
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
