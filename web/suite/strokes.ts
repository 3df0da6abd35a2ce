// Dashes, caps and joins, measured in a close view. Positions and lengths are in NVDC.

import assert from "node:assert/strict";
import { type Pixels, type Point, type Rgb, centre } from "../tools/pixels.js";
import type { Stage } from "../tools/stage.js";

export type Place = readonly [x: number, y: number];

/** The pixel that a line's middle crosses is at least half covered. This asks for a quarter. */
const isDark = ([, green]: Rgb) => green < 192;

/** Zooms to a square about `middle`, and gives the colour at any place in it. */
export async function closeUp(
  stage: Stage,
  middle: Place,
  side: number,
): Promise<(place: Place) => Rgb> {
  const [x, y] = middle;
  const corners = { xll: x - side / 2, yll: y - side / 2, xur: x + side / 2, yur: y + side / 2 };
  await stage.ask(
    (picture, wanted: typeof corners) =>
      picture.setView(Object.assign(picture.createWebCGMRect(), wanted)),
    corners,
  );
  const seen = await stage.look();
  const scale = Math.min(stage.box.width, stage.box.height) / side;
  const origin = centre(stage.box);
  return (place) =>
    seen.at({ x: origin.x + (place[0] - x) * scale, y: origin.y - (place[1] - y) * scale });
}

/** Where each stretch of ink starts and ends between two places, as distances from the first. */
export async function inkAlong(
  stage: Stage,
  [x0, y0]: Place,
  [x1, y1]: Place,
  isInk = isDark,
): Promise<[start: number, end: number][]> {
  const length = Math.hypot(x1 - x0, y1 - y0);
  const colourAt = await closeUp(stage, [(x0 + x1) / 2, (y0 + y1) / 2], 1.25 * length);
  const steps = Math.max(stage.box.width, stage.box.height);
  const stretches: [number, number][] = [];
  let open: [number, number] | undefined;
  for (let step = 0; step < steps; step++) {
    const share = (step + 0.5) / steps;
    if (isInk(colourAt([x0 + share * (x1 - x0), y0 + share * (y1 - y0)]))) {
      if (!open) stretches.push((open = [(length * step) / steps, 0]));
      open[1] = (length * (step + 1)) / steps;
    } else open = undefined;
  }
  return stretches;
}

/** Checks that a line has gaps between two places, however long its dashes are. */
export async function broken(stage: Stage, from: Place, to: Place, what: string): Promise<void> {
  assert((await inkAlong(stage, from, to)).length >= 2, `${what} is not dashed`);
}

/**
 * How far a line's ink goes beyond `vertex`, in half widths, straight away from the `neighbours`.
 * With one neighbour that measures a cap, and with two a join.
 */
export async function overhang(
  stage: Stage,
  width: number,
  vertex: Place,
  ...neighbours: Place[]
): Promise<number> {
  let [dx, dy] = [0, 0];
  for (const [x, y] of neighbours) {
    const length = Math.hypot(vertex[0] - x, vertex[1] - y);
    [dx, dy] = [dx + (vertex[0] - x) / length, dy + (vertex[1] - y) / length];
  }
  const unit = width / 2 / Math.hypot(dx, dy);
  const at = (halves: number): Place => [
    vertex[0] + halves * unit * dx,
    vertex[1] + halves * unit * dy,
  ];
  const [ink] = await inkAlong(stage, at(-0.5), at(2.5));
  assert(ink?.[0] === 0, "no line is there");
  return ink[1] / (width / 2) - 0.5;
}

/** How many separate marks the pixels of `colour` make. */
export function marks(seen: Pixels, colour: Rgb, box = seen.box): number {
  const key = ({ x, y }: Point) => `${x} ${y}`;
  const left = new Map(seen.coloured(colour, box, 100).map((point) => [key(point), point]));
  let count = 0;
  for (const first of left.values()) {
    count++;
    const pending = [first];
    for (let point = pending.pop(); point; point = pending.pop()) {
      if (!left.delete(key(point))) continue;
      for (const dx of [-1, 0, 1])
        for (const dy of [-1, 0, 1]) pending.push({ x: point.x + dx, y: point.y + dy });
    }
  }
  return count;
}
