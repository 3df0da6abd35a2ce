// The ECMAScript binding (chapter 8). The logic behind it has its tests in Rust.

import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import type { WebCGMElement, WebCGMException } from "../lib/index.js";
import { exceeds } from "../tools/measure.js";
import { BLUE, RED, boundsOf } from "../tools/pixels.js";
import type { Stage } from "../tools/stage.js";
import { companion, files, metafile, sample } from "./harness.js";

/** A grobject in clear text. */
function square(id: string, name: string): string {
  return `BEGAPS '${id}' 'grobject' STLIST; APSATTR 'name' "14 1 '${name}'"; BEGAPSBODY;
    FILLCOLR 0 0 255; RECT (-20,-20) (20,20); ENDAPS;`;
}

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

/** Shows the second of two pictures, each of which has a blue square. */
async function secondPicture(t: TestContext): Promise<Stage> {
  const next = `ENDPIC; BEGPIC 'q'; COLRMODE DIRECT; VDCEXT (-50,-50) (50,50); BEGPICBODY;`;
  files.set(
    "/two.cgm",
    metafile(`${square("a", "x")} ${next} INTSTYLE SOLID; ${square("b", "x")}`),
  );
  return sample(t, `src="two.cgm#pictseqno(2)"`);
}

test("firstPicture is the first of the file, whichever is on show", async (t) => {
  const stage = await secondPicture(t);
  const facts = await stage.element.evaluate((viewer: WebCGMElement) => {
    const first = viewer.getWebCGMDocument().firstPicture;
    return [first?.pictid, viewer.picture?.pictid, first?.nextSibling === viewer.picture];
  });
  assert.deepEqual(facts, ["p", "q", true]);
});

test("a picture's methods change that picture, and not the one on show", async (t) => {
  files.set("/tip.xml", companion(`<bindByName apstargetname="x" screentip="Tip"/>`));
  const stage = await secondPicture(t);
  await stage.element.evaluate(({ picture }: WebCGMElement) =>
    picture?.highlight(picture.getAppStructuresByName("x"), "new"),
  );
  const before = await stage.look();
  exceeds(before.coloured(RED).length, 100);
  const tips = await stage.ask((first) => {
    const object = first.getAppStructureById("a");
    first.applyCompanionFile("tip.xml");
    const applied = object?.getAppStructureAttr("screentip");
    first.reloadPicture();
    first.highlight(object?.toNodeList() ?? null, "new");
    first.clearHighlight();
    first.setView(object?.getObjectExtent() ?? null);
    first.setPictureVisibility("off");
    return [applied, object?.getAppStructureAttr("screentip")];
  });
  assert.deepEqual(tips, ["Tip", ""]);
  assert.deepEqual((await stage.look()).changedFrom(before), []);
  await stage.element.evaluate(async (viewer: WebCGMElement) => {
    viewer.src = "two.cgm#pictseqno(1)";
    await viewer.whenLoaded();
  });
  assert.deepEqual((await stage.look()).coloured(BLUE), []);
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

test("appendItem takes a node out of its former lists, but not out of the tree", async (t) => {
  files.set("/lists.cgm", metafile(["a", "b", "c"].map((id) => square(id, "part")).join(" ")));
  const stage = await sample(t, `src="lists.cgm"`);
  const seen = await stage.ask((picture) => {
    const [former, children] = [picture.getAppStructuresByName("part"), picture.childNodes];
    const [a, b] = former ?? [];
    const [list, single] = [a?.toNodeList(), b?.toNodeList()];
    if (!former || !children || !list || !single || !b) return [];
    list.appendItem(b);
    const later = picture.getAppStructuresByName("part");
    const once = [list, former, single, later ?? []].map((each) => [...each].map((it) => it.apsId));
    for (const node of former) list.appendItem(node);
    return [...once, [...list].map((it) => it.apsId), former.count, children.count];
  });
  assert.deepEqual(seen, [["a", "b"], ["a", "c"], [], ["a", "b", "c"], ["b", "a", "c"], 0, 3]);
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
