// The toolbar and what it offers: search, saving, and the page's say in it all.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { WebCGMElement } from "../lib/index.js";
import { exceeds } from "../tools/measure.js";
import {
  BLUE,
  GREEN,
  Pixels,
  RED,
  boundsOf,
  centre,
  contains,
  grow,
  rgb,
} from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import { MODULE, SIZE, sample, show } from "./harness.js";

/** The outline of the current match. */
const CURRENT = rgb("#E05A00");

test("the search bar marks the matches, and steps through them", async (t) => {
  const stage = await sample(t);
  const { page } = stage;
  const before = await stage.look();
  const places = await stage.element.evaluate((viewer: WebCGMElement) =>
    viewer
      .labels()
      .flatMap(({ text, extent }) =>
        text.startsWith("CP-1") && extent
          ? [[extent.xll, extent.yll, extent.xur, extent.yur] as const]
          : [],
      ),
  );
  exceeds(places.length, 2);
  await page.getByRole("button", { name: "Search" }).click();
  await page.keyboard.type("cp-1");
  const marked = await stage.look();
  for (const place of places) exceeds(marked.changedFrom(before, stage.boxAt(place)).length, 50);
  for (const [key, index] of [
    ["Enter", 1],
    ["Shift+Enter", 0],
    ["Shift+Enter", places.length - 1],
  ] as const) {
    await page.keyboard.press(key);
    assert.equal(await page.getByRole("status").innerText(), `${index + 1} of ${places.length}`);
    const mark = centre(boundsOf((await stage.look()).coloured(CURRENT)));
    assert(
      contains(grow(stage.boxAt(places[index] ?? [0, 0, 0, 0]), 1), mark),
      JSON.stringify(mark),
    );
  }
  await page.keyboard.type("x");
  assert.equal(await page.getByRole("status").innerText(), "Not found");
  await page.keyboard.press("Backspace");
  await page.keyboard.press("Escape");
  assert.deepEqual((await stage.look()).changedFrom(before, stage.boxAt([0, 0, 280, 140])), []);
});

test("a script searches, and a match that is out of view is brought in", async (t) => {
  const stage = await sample(t);
  const seen = await stage.element.evaluate((viewer: WebCGMElement) => {
    viewer.view = { xll: 0, yll: 100, xur: 70, yur: 145 };
    const [match] = viewer.search("CP-1210");
    const { xll = 0, xur = 0, yll = 0, yur = 0 } = match?.extent ?? {};
    const { x, y } = viewer.toPixel({ x: (xll + xur) / 2, y: (yll + yur) / 2 });
    const label = viewer.labels().find(({ text }) => text === "CP-1210");
    return [
      match?.structure?.apsId,
      Math.round(x),
      Math.round(y),
      viewer.nextMatch()?.text,
      label?.rotation,
      label?.visible,
      viewer.search("").length,
      viewer.previousMatch(),
    ];
  });
  assert.deepEqual(seen, ["row-3", 280, 180, "CP-1210", 0, true, 0, null]);
});

test("the marks of a search follow a text that a script moves", async (t) => {
  const stage = await sample(t);
  await stage.element.evaluate((viewer: WebCGMElement) => void viewer.search("CP-1210"));
  const { x, y } = boundsOf((await stage.look()).coloured(CURRENT));
  await stage.ask((picture) => picture.getAppStructureById("row-3")?.translate(-50, 0, "replace"));
  const moved = boundsOf((await stage.look()).coloured(CURRENT));
  assert.deepEqual([moved.x, moved.y], [x - 100, y]);
});

test("the highlight has the colour that CSS or a script gives it", async (t) => {
  const style =
    "<style>web-cgm { --webcgm-highlight: lime } .dark web-cgm { --webcgm-highlight: rgb(0 0 255) }</style>";
  const page = await show(
    t,
    `${style}${MODULE}<web-cgm src="sample.cgm#id(impeller,full+newHighlight)" ${SIZE}></web-cgm>`,
  );
  const stage = await Stage.in(page, "web-cgm");
  const colours = async () => {
    const seen = await stage.look();
    return [RED, GREEN, BLUE].map((colour) => seen.coloured(colour).length > 100);
  };
  assert.deepEqual(await colours(), [false, true, false]);
  await stage.element.evaluate((viewer: WebCGMElement) => {
    document.body.className = "dark";
    return new Promise((resolve) => viewer.addEventListener("draw", resolve));
  });
  assert.deepEqual(await colours(), [false, false, true]);
  await stage.element.evaluate((viewer: WebCGMElement) => (viewer.highlightColor = "#f00"));
  assert.deepEqual(await colours(), [true, false, false]);
});

test("the picture is saved as PNG and SVG, by the user or by a script", async (t) => {
  const stage = await sample(t, `src="sample.cgm#id(impeller,full+newHighlight)"`);
  const saved = async (name: string) => {
    await stage.page.getByRole("button", { name: "Save", exact: true }).click();
    const download = stage.page.waitForEvent("download");
    await stage.page.getByRole("button", { name }).click();
    return [
      (await download).suggestedFilename(),
      readFileSync(await (await download).path()),
    ] as const;
  };
  const [[pngName, png], [svgName, svg]] = [await saved("Save as PNG"), await saved("Save as SVG")];
  assert.deepEqual(
    [pngName, svgName, Pixels.decode(png).box.width],
    ["sample.png", "sample.svg", 2400],
  );
  assert.match(svg.toString(), /^<svg [^>]*width="280mm".*<title>Impeller<\/title>/s);
  const bytes = await stage.element.evaluate(async (viewer: WebCGMElement) => [
    ...new Uint8Array(await (await viewer.toPng({ width: 560 })).arrayBuffer()),
  ]);
  await stage.element.evaluate((viewer) => viewer.setAttribute("toolbar", "none"));
  assert.deepEqual(Pixels.decode(Buffer.from(bytes)).changedFrom(await stage.look()), []);
});

test("a page moves, trims, translates and hides the toolbar", async (t) => {
  const stage = await sample(t, `toolbar="bottom-left" tools="fit search"`);
  const toolbar = stage.element.locator(".toolbar");
  await stage.page.evaluate(
    `import("/webcgm.js").then(({ configure }) => configure({ strings: { fit: "Einpassen" } }))`,
  );
  assert.deepEqual(
    await toolbar.getByRole("button").evaluateAll((all) => all.map((each) => each.ariaLabel)),
    ["Einpassen", "Search"],
  );
  const box = await toolbar.boundingBox();
  assert.deepEqual(
    box && { x: box.x, y: box.y + box.height },
    await stage.inWindow({ x: 8, y: 352 }),
  );
  await stage.element.evaluate((viewer) => viewer.setAttribute("toolbar", "none"));
  assert.equal(await toolbar.isVisible(), false);
});
