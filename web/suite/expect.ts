// What an operator sees, as measurements.

import assert from "node:assert/strict";
import {
  type Box,
  type Pixels,
  type Point,
  type Rgb,
  boundsOf,
  centre,
  contains,
  distance,
  grow,
} from "../tools/pixels.js";
import type { Stage } from "../tools/stage.js";

/** The colour of this viewer's highlights. */
const HIGHLIGHT: Rgb = [255, 0, 0];
/** How far beyond an object's extent its lines and its highlight may reach, in pixels. */
const MARGIN = 8;

export function near(actual: number, expected: number, tolerance: number, what: string): void {
  assert(
    Math.abs(actual - expected) <= tolerance,
    `${what} is ${actual.toFixed(2)}, not ${expected.toFixed(2)}`,
  );
}

export function sameBox(actual: Box, expected: Box, tolerance: number, what: string): void {
  for (const key of ["x", "y", "width", "height"] as const)
    near(actual[key], expected[key], tolerance, `the ${key} of ${what}`);
}

export function colourIs(seen: Pixels, point: Point, colour: Rgb, tolerance = 3): void {
  assert(
    distance(seen.at(point), colour) <= tolerance,
    `the colour at ${point.x.toFixed()}, ${point.y.toFixed()} is ${seen.at(point).join()}, not ${colour.join()}`,
  );
}

export function has(seen: Pixels, colour: Rgb, box = seen.box): void {
  assert(seen.coloured(colour, box).length >= 5, `nothing is ${colour.join()}`);
}

export function lacks(seen: Pixels, colour: Rgb, box = seen.box): void {
  assert.equal(seen.coloured(colour, box).length, 0, `something is ${colour.join()}`);
}

export function unchanged(seen: Pixels, before: Pixels, box = seen.box): void {
  assert.equal(seen.changedFrom(before, box).length, 0, "the picture has changed");
}

/** Something has changed in each of `boxes`, and nothing elsewhere. */
export function changedOnly(seen: Pixels, before: Pixels, ...boxes: Box[]): void {
  const changed = seen.changedFrom(before);
  const around = boxes.map((box) => grow(box, MARGIN));
  assert(
    around.every((box) => changed.some((point) => contains(box, point))),
    "an object has not changed",
  );
  assert(
    changed.every((point) => around.some((box) => contains(box, point))),
    "something else has changed",
  );
}

/** 5.7.5: intensity scales the distance from white. */
export function faded(colour: Rgb, intensity: number): Rgb {
  const fade = (value: number) => Math.round(255 - (255 - value) * intensity);
  return [fade(colour[0]), fade(colour[1]), fade(colour[2])];
}

export function fadedBy(seen: Pixels, before: Pixels, box: Box, intensity: number): void {
  const total = (pixels: Pixels) => pixels.ink(box).reduce((sum, each) => sum + each);
  near(total(seen) / total(before), intensity, 0.02, "the intensity");
}

export function highlightIn(seen: Pixels, box = seen.box): Point[] {
  return seen.coloured(HIGHLIGHT, box, 40);
}

/** Each of `boxes` is marked from side to side, and nothing else is. `plain` has no highlights. */
export function highlighted(seen: Pixels, plain: Pixels, ...boxes: Box[]): void {
  changedOnly(seen, plain, ...boxes);
  for (const box of boxes)
    sameBox(boundsOf(highlightIn(seen, grow(box, 3))), box, MARGIN, "the highlight");
}

/** `box` as it shows when `target` is fitted into the viewer and centred (3.1.2.4). */
export function zoomed(stage: Stage, target: Box, box = target): Box {
  const scale = Math.min(stage.box.width / target.width, stage.box.height / target.height);
  const [from, to] = [centre(target), centre(stage.box)];
  return {
    x: to.x + (box.x - from.x) * scale,
    y: to.y + (box.y - from.y) * scale,
    width: box.width * scale,
    height: box.height * scale,
  };
}

/** The middle one, from the top down, of some pixels. */
export function amid(points: readonly Point[]): Point {
  const point = points[points.length >> 1];
  assert(point, "nothing is drawn there");
  return { x: point.x + 0.5, y: point.y + 0.5 };
}

/** The pixel of `colour` that is nearest to the middle of all of them. */
export function onColour(seen: Pixels, colour: Rgb, box = seen.box): Point {
  const points = seen.coloured(colour, box, 60);
  const middle = centre(boundsOf(points));
  const away = ({ x, y }: Point) => Math.hypot(x - middle.x, y - middle.y);
  return amid(points.sort((a, b) => away(a) - away(b)).slice(0, 1));
}

/** The leftmost drawn pixel in `box`. */
export function leftTip(seen: Pixels, box: Box): Point {
  return amid(
    seen
      .inked(box)
      .sort((a, b) => a.x - b.x)
      .slice(0, 1),
  );
}

/** Checks that `action` opens a window, and gives it once it has loaded. */
export async function opened(stage: Stage, action: () => Promise<void>): Promise<Stage["page"]> {
  const [window] = await Promise.all([stage.page.context().waitForEvent("page"), action()]);
  await window.waitForURL((url) => url.protocol !== "about:");
  return window;
}
