// The ECMAScript binding (chapter 8). The logic behind it has its tests in Rust.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { WebCGMElement, WebCGMException } from "../lib/index.js";
import { exceeds } from "../tools/measure.js";
import { BLUE, RED, boundsOf } from "../tools/pixels.js";
import { companion, files, sample } from "./harness.js";

test("the metafile, the picture and a structure have their properties", async (t) => {
  const stage = await sample(t);
  const facts = await stage.element.evaluate((viewer: WebCGMElement) => {
    const { metafileID, metafileVersion, firstPicture: picture } = viewer.getWebCGMDocument();
    const part = picture?.getAppStructureById("bearing");
    return [
      viewer.getAppName(),
      metafileID,
      metafileVersion,
      picture?.pictid,
      picture?.width,
      picture?.height,
      part?.nodeName,
      part?.nodeType,
      part?.nameCount,
      part?.linkuriCount,
    ];
  });
  assert.deepEqual(facts, ["webcgm", "sample", 4, "exploded-view", 280, 180, "grobject", 2, 2, 2]);
});

test("a node is the same object however it is reached", async (t) => {
  const same = await (
    await sample(t)
  ).ask((picture) => {
    const part = picture.getAppStructureById("impeller");
    const ways = [
      picture.getAppStructuresByName("CP-1210")?.item(0),
      part?.nextSibling?.previousSibling,
      part?.toNodeList()?.item(0),
      part?.attributes?.item(0)?.ownerNode,
    ];
    return [
      ...ways.map((node) => node === part),
      part?.ownerPicture === picture,
      picture.parentNode === null,
    ];
  });
  assert.deepEqual(same, Array(6).fill(true));
});

test("a companion file's metadata joins the tree, in lists that are live", async (t) => {
  files.set(
    "/meta.xml",
    companion(`<bindById apsid="pump" x:stock="3"><x:note>Oil it</x:note></bindById>`),
  );
  const seen = await (
    await sample(t)
  ).ask((picture) => {
    const pump = picture.getAppStructureById("pump");
    const children = pump?.childNodes;
    const counts = [children?.count];
    picture.applyCompanionFile("meta.xml");
    counts.push(children?.count);
    const note = pump?.getElementsByTagNameNS("urn:x", "note")?.item(0);
    const read = [
      note?.prefix,
      note?.localName,
      note?.firstChild?.nodeValue,
      pump?.getAttributeNS("urn:x", "stock"),
    ];
    picture.reloadPicture();
    return [...counts, ...read, children?.count];
  });
  assert.deepEqual(seen, [8, 9, "x", "note", "Oil it", "3", 8]);
});

test("what is impossible throws the standard's code, and a bad value is ignored", async (t) => {
  files.set("/bad.xml", "<webcgm>");
  const codes = await (
    await sample(t)
  ).ask((picture) => {
    const part = picture.getAppStructureById("impeller");
    if (!part) return [];
    return [
      () => part.toNodeList()?.removeItem(1),
      () => part.setAttributeNS("urn:x", "not a name", ""),
      () => part.setAppStructureAttr("name", "other"),
      () => picture.childNodes?.appendItem(part),
      () => part.getTransform("local").scale(0, 0, 0, 0).inverse(),
      () => picture.applyCompanionFile("missing.xml"),
      () => picture.applyCompanionFile("bad.xml"),
      () => part.setStyleProperty("stroke-weight", "heavy"),
    ].map((call) => {
      try {
        call();
        return 0;
      } catch (error) {
        return (error as WebCGMException).code;
      }
    });
  });
  assert.deepEqual(codes, [1, 3, 5, 5, 7, 8, 9, 0]);
});

test("styles, transforms and the view are drawn, unless redrawing is off", async (t) => {
  const stage = await sample(t);
  const [before, gasket] = [await stage.look(), await stage.boxOf("gasket")];
  await stage.element.evaluate((viewer: WebCGMElement) =>
    viewer.getWebCGMDocument().setRedraw("disableAll"),
  );
  const matrix = await stage.ask((picture) => {
    const part = picture.getAppStructureById("gasket");
    part?.setStyleProperty("stroke-color", "#0000FF");
    part?.setStyleProperty("stroke-weight", 2);
    part?.translate("-80", 50, "replace");
    const ctm = part?.getTransform("ctm");
    return [ctm?.a, ctm?.b, ctm?.c, ctm?.d, ctm?.e, ctm?.f];
  });
  assert.deepEqual(matrix, [1, 0, 0, 1, -80, 50]);
  assert.deepEqual((await stage.look()).changedFrom(before), []);
  await stage.element.evaluate((viewer: WebCGMElement) =>
    viewer.getWebCGMDocument().setRedraw("enableAll"),
  );
  const { x, y } = boundsOf((await stage.look()).coloured(BLUE));
  exceeds(2, Math.hypot(x - (gasket.x - 162), y - (gasket.y - 102)));
  await stage.ask((picture) => {
    const part = picture.getAppStructureById("shaft");
    picture.highlight(part?.toNodeList() ?? null, "new");
    picture.setView(part?.getObjectExtent() ?? null);
  });
  exceeds(boundsOf((await stage.look()).coloured(RED)).width, 550);
});
