// East Asian text in the browser's own fonts.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { WebCGMElement } from "../lib/index.js";
import { BLACK, type Pixels, type Point, boundsOf, grow } from "../tools/pixels.js";
import { files, metafile, sample } from "./harness.js";

/** How many strokes a line from `start` crosses. */
function crossings(seen: Pixels, start: Point, step: Point, length: number): number {
  const isInk = (index: number) =>
    seen.at({ x: start.x + index * step.x, y: start.y + index * step.y })[0] < 128;
  return Array.from({ length }, (_, index) => isInk(index) && !isInk(index - 1)).filter(Boolean)
    .length;
}

test("Chinese and Japanese are drawn without a font of the page's", async (t) => {
  for (const [character, across, down] of [
    ["目", 2, 4],
    ["ニ", 0, 2],
  ] as const) {
    files.set("/asian.cgm", metafile(`CHARHEIGHT 50; TEXT (-35,-20) FINAL '${character}';`));
    const stage = await sample(t, `src="asian.cgm"`);
    const seen = await stage.look();
    const { x, y, width, height } = grow(boundsOf(seen.coloured(BLACK)), 3);
    const counted = [
      crossings(seen, { x, y: y + height / 2 }, { x: 1, y: 0 }, width),
      crossings(seen, { x: x + width / 2, y }, { x: 0, y: 1 }, height),
    ];
    assert.deepEqual(counted, [across, down]);
    assert.deepEqual(await stage.element.evaluate((viewer: WebCGMElement) => viewer.warnings), []);
  }
});

test("a character that the browser lacks too is a warning", async (t) => {
  // No character has this code yet.
  files.set("/unassigned.cgm", metafile("CHARHEIGHT 50; TEXT (-35,-20) FINAL '\u{2fdf0}';"));
  const stage = await sample(t, `src="unassigned.cgm"`);
  await stage.look();
  assert.match(
    await stage.element.evaluate((viewer: WebCGMElement) => viewer.warnings.join()),
    /no font has some characters/,
  );
});
