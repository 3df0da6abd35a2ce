// `webcgm/node`, against the command.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import type * as Library from "../lib/node.js";
import { inPackage } from "../tools/paths.js";
import { command, companion } from "./harness.js";

const { open, WebCGMException } = (await import(
  pathToFileURL(inPackage("dist/webcgm-node.js")).href
)) as typeof Library;
const read = (path: string) => readFileSync(inPackage(`../examples/${path}`));
const render = (path: string, ...options: string[]) =>
  command("render", `examples/${path}`, "-o", "-", ...options);

test("Node.js gives the command's PNG, SVG, PDF and description", () => {
  const document = open(read("sample.cgm"));
  assert.deepEqual(document.toPng({ width: 700 }), render("sample.cgm", "--width", "700"));
  assert.deepEqual(
    document.toPng({ dpi: 50, background: "none", crop: true }),
    render("sample.cgm", "--dpi", "50", "--background", "none", "--crop"),
  );
  assert.equal(document.toSvg(), render("sample.cgm", "--format", "svg").toString());
  assert.deepEqual(
    document.toPdf({ page: "a4" }),
    render("sample.cgm", "--format", "pdf", "--page", "a4"),
  );
  assert.deepEqual(
    document.info(),
    JSON.parse(command("info", "--json", "examples/sample.cgm").toString()),
  );
});

test("in Node.js the DOM changes what is drawn", () => {
  const document = open(read("sample.cgm"));
  const picture = document.firstPicture;
  picture?.highlight(picture.getAppStructuresByName("item-3"), "new");
  assert.deepEqual(document.toPng(), render("sample.cgm#name(item-3,full+newHighlight)"));
  document.navigate("#id(gasket)");
  assert.deepEqual(document.toPng(), render("sample.cgm#id(gasket)"));
  document.applyCompanion(companion(`<bindById apsid="impeller" screentip="Läufer"/>`));
  assert.equal(
    picture?.getAppStructureById("impeller")?.getAppStructureAttr("screentip"),
    "Läufer",
  );
  assert.equal(document.search("cp-1210")[0]?.structure?.apsId, "row-3");
  document.close();
  assert.throws(() => picture.width, { code: WebCGMException.INVALID_ACCESS_ERR });
});

test("in Node.js callouts and modules apply, and bad input throws a clear error", () => {
  const file = "ICN-PUMP0-00002-001-01.CGM";
  const document = open(read(`s1000d/${file}`), {
    file,
    callouts: true,
    s1000d: [read("s1000d/catalogue.xml").toString()],
  });
  assert.equal(
    document
      .objectsOfItems(document.parts.map(({ item }) => item))[2]?.[0]
      ?.getAppStructureAttr("screentip"),
    "CP-1210: Impeller",
  );
  assert.throws(() => open(Buffer.from("<html>")), { code: WebCGMException.FILE_INVALID_ERR });
  assert.throws(() => document.toPng({ width: 0 }), /at least one pixel/);
  assert.throws(() => open(read("sample.cgm"), { limits: "memory-bytes=2K" }), /memory-bytes/);
});
