// Whether a screenshot looks like a reference picture.
//
// The references are screen captures of other viewers: aliased, cropped, and at other sizes. So ours
// is first moved and scaled, as a whole, to lie on the reference. A pixel is then a stray if nothing
// near it in the other picture has its colour. The score is the most strays in any small window, so
// that what agrees cannot outweigh what does not.

import { type Box, Pixels, type Point, boundsOf, contains, grow } from "../tools/pixels.js";

/** References have a frame of their own, within this many pixels of their edge. */
const RIM = 7;
const WINDOW = 32;
/** A thin line may be this many times fainter in one picture: ours never fades below a pixel. */
const FAINTER = 6;

/** From the reference's pixels to ours. */
interface Placement {
  readonly scale: number;
  readonly x: number;
  readonly y: number;
}

export interface Likeness {
  readonly strays: number;
  /** The root of the mean squared difference, which tells the nearer of two close pictures. */
  readonly distance: number;
  /** Ours, the reference and the strays, side by side. */
  sheet(): Pixels;
}

export interface Comparison {
  /** Parts of our picture that the reference may show in full. */
  readonly frames: readonly Box[];
  /** Whether the reference may also be cropped to what is drawn. */
  readonly cropped: boolean;
  /** How far, in pixels, a mark may have moved. */
  readonly reach: number;
  /** How far a channel may lie outside those within reach. */
  readonly slack: number;
  /** Parts of our picture that are not compared. */
  readonly except: readonly Box[];
}

/** One channel, with a table of sums for the mean of any box. Beyond its edges it is white. */
class Channel {
  readonly #sums: Float64Array;
  readonly #width: number;
  readonly #height: number;

  /** Of several channels it takes the darkest. */
  constructor({ box: { width, height }, data }: Pixels, first: number, last = first) {
    [this.#width, this.#height] = [width, height];
    const sums = (this.#sums = new Float64Array((width + 2) * (height + 2)));
    for (let y = 0; y < height; y++) {
      for (let x = 0, row = 0; x < width; x++) {
        let darkest = 255;
        for (let channel = first; channel <= last; channel++)
          darkest = Math.min(darkest, data[4 * (y * width + x) + channel] ?? 0);
        row += 255 - darkest;
        sums[(y + 1) * (width + 2) + x + 1] = row + (sums[y * (width + 2) + x + 1] ?? 0);
      }
    }
  }

  /** The means of `columns` by `rows` squares of side `scale`, the first at `x`, `y`. */
  sample({ scale, x, y }: Placement, columns: number, rows: number): Float32Array {
    const means = new Float32Array(columns * rows);
    let above = new Float64Array(columns + 1);
    for (let row = 0; row <= rows; row++) {
      const below = new Float64Array(columns + 1);
      for (let column = 0; column <= columns; column++) {
        below[column] = this.#sumTo(x + column * scale, y + row * scale);
        if (row === 0 || column === 0) continue;
        const ink =
          (below[column] ?? 0) -
          (below[column - 1] ?? 0) -
          (above[column] ?? 0) +
          (above[column - 1] ?? 0);
        means[(row - 1) * columns + column - 1] = 255 - ink / scale ** 2;
      }
      above = below;
    }
    return means;
  }

  #sumTo(right: number, bottom: number): number {
    const x = Math.max(0, Math.min(right, this.#width));
    const y = Math.max(0, Math.min(bottom, this.#height));
    const across = x - Math.floor(x);
    const down = y - Math.floor(y);
    const stride = this.#width + 2;
    const sums = this.#sums;
    const index = Math.floor(y) * stride + Math.floor(x);
    const upper = (sums[index] ?? 0) * (1 - across) + (sums[index + 1] ?? 0) * across;
    const lower =
      (sums[index + stride] ?? 0) * (1 - across) + (sums[index + stride + 1] ?? 0) * across;
    return upper * (1 - down) + lower * down;
  }
}

/** Both pictures on a grid over the reference, within its rim. */
class Grid {
  readonly columns: number;
  readonly rows: number;
  readonly theirs: Float32Array[];
  readonly #cell: number;

  constructor(reference: readonly Channel[], size: Box, cell: number) {
    this.#cell = cell;
    this.columns = Math.floor((size.width - 2 * RIM) / cell);
    this.rows = Math.floor((size.height - 2 * RIM) / cell);
    this.theirs = this.lay(reference, { scale: 1, x: 0, y: 0 });
  }

  lay(picture: readonly Channel[], { scale, x, y }: Placement): Float32Array[] {
    const cells = { scale: scale * this.#cell, x: x + RIM * scale, y: y + RIM * scale };
    return picture.map((channel) => channel.sample(cells, this.columns, this.rows));
  }

  /** The point of our picture that a cell shows. */
  locate(index: number, { scale, x, y }: Placement): Point {
    const [column, row] = [index % this.columns, Math.floor(index / this.columns)];
    return { x: x + (RIM + column * this.#cell) * scale, y: y + (RIM + row * this.#cell) * scale };
  }

  /** The cosine of the angle between the inks, which heavier or lighter lines do not change. */
  agreement(picture: readonly Channel[], placement: Placement): number {
    let [both, ours, theirs] = [0, 1, 1];
    this.lay(picture, placement).forEach((values, channel) => {
      const others = this.theirs[channel] ?? values;
      for (let index = 0; index < values.length; index++) {
        const a = 255 - (values[index] ?? 0);
        const b = 255 - (others[index] ?? 0);
        both += a * b;
        ours += a * a;
        theirs += b * b;
      }
    });
    return both / Math.sqrt(ours * theirs);
  }
}

function fitting(
  ours: Box,
  theirs: Box,
  choose: (a: number, b: number) => number,
  align = 0.5,
): Placement {
  const scale = choose(ours.width / theirs.width, ours.height / theirs.height);
  return {
    scale,
    x: ours.x + align * ours.width - (theirs.x + align * theirs.width) * scale,
    y: ours.y + align * ours.height - (theirs.y + align * theirs.height) * scale,
  };
}

/** Climbs from `start`, by a few steps of `step` reference pixels. */
function refine(
  start: Placement,
  step: number,
  size: Box,
  merit: (placement: Placement) => number,
): { placement: Placement; merit: number } {
  let best = { placement: start, merit: merit(start) };
  for (let round = 0, from; round < 4 && from !== best.placement; round++) {
    const { scale, x, y } = (from = best.placement);
    for (const move of [step * scale, -step * scale]) {
      const growth = (2 * move) / Math.max(size.width, size.height);
      const grown = {
        scale: scale + growth,
        x: x - (growth * size.width) / 2,
        y: y - (growth * size.height) / 2,
      };
      for (const placement of [{ scale, x: x + move, y }, { scale, x, y: y + move }, grown]) {
        const value = merit(placement);
        if (value > best.merit) best = { placement, merit: value };
      }
    }
  }
  return best;
}

/** Whether no value within reach of `index` is like `value`, even allowing for a fainter line. */
function isStray(
  value: number,
  others: Float32Array,
  index: number,
  columns: number,
  { reach, slack }: Comparison,
): boolean {
  let low = others[index] ?? 0;
  let high = low;
  if (Math.abs(value - low) <= slack) return false;
  const column = index % columns;
  // At the grid's border, what matches may lie just beyond it.
  if (column < reach || column >= columns - reach) return false;
  if (index < reach * columns || index >= others.length - reach * columns) return false;
  for (let row = index - reach * columns; row <= index + reach * columns; row += columns) {
    for (let at = row - reach; at <= row + reach; at++) {
      low = Math.min(low, others[at] ?? low);
      high = Math.max(high, others[at] ?? high);
    }
  }
  const allowance = slack + (FAINTER - 1) * (high - low);
  return value < low - allowance || value > high + allowance;
}

function mostInWindow(strays: Uint8Array, columns: number): number {
  const counts = new Map<string, number>();
  strays.forEach((stray, index) => {
    if (!stray) return;
    const [x, y] = [index % columns, index / columns];
    for (const [dx, dy] of [
      [0, 0],
      [0.5, 0],
      [0, 0.5],
      [0.5, 0.5],
    ] as const) {
      const key = [dx, dy, Math.floor(x / WINDOW + dx), Math.floor(y / WINDOW + dy)].join();
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
  });
  return Math.max(0, ...counts.values());
}

function sideBySide(
  { columns, rows }: Grid,
  panels: readonly (readonly ArrayLike<number>[])[],
): Pixels {
  const width = columns * panels.length;
  const data = new Uint8Array(4 * width * rows).map((_, index) => {
    const [x, y] = [(index >> 2) % width, Math.floor((index >> 2) / width)];
    return Math.round(
      panels[Math.floor(x / columns)]?.[index % 4]?.[y * columns + (x % columns)] ?? 255,
    );
  });
  return new Pixels(width, rows, data);
}

/** Lays the screenshot on the reference, from coarse to fine. */
function place(screenshot: Pixels, reference: Pixels, { frames, cropped }: Comparison): Placement {
  const [picture, wanted, size] = [
    [new Channel(screenshot, 0, 2)],
    [new Channel(reference, 0, 2)],
    reference.box,
  ];
  const starts = frames.flatMap((frame) => [
    fitting(frame, size, Math.max),
    fitting(frame, size, Math.min),
  ]);
  if (cropped) {
    starts.push(...frames.map((frame) => fitting(frame, size, Math.max, 0)));
    const [ours, ink] = [boundsOf(screenshot.inked()), reference.inked()];
    const inner = grow(size, -RIM);
    for (const theirs of [boundsOf(ink), boundsOf(ink.filter((point) => contains(inner, point)))]) {
      starts.push(fitting(ours, theirs, Math.max), fitting(ours, theirs, Math.min));
    }
  }
  let placements = starts.filter(({ scale }) => scale > 0 && Number.isFinite(scale));
  for (const [cell, step, kept] of [
    [10, 4, 2],
    [5, 2, 1],
    [3, 1, 1],
    [2, 0.5, 1],
  ] as const) {
    const grid = new Grid(wanted, size, cell);
    const merit = (placement: Placement) => grid.agreement(picture, placement);
    placements = placements
      .map((start) => refine(start, step, size, merit))
      .sort((a, b) => b.merit - a.merit)
      .slice(0, kept)
      .map(({ placement }) => placement);
  }
  return placements[0] ?? { scale: 1, x: 0, y: 0 };
}

export function compare(screenshot: Pixels, reference: Pixels, comparison: Comparison): Likeness {
  const { except } = comparison;
  const channels = (pixels: Pixels) => [0, 1, 2].map((channel) => new Channel(pixels, channel));
  const placement = place(screenshot, reference, comparison);
  // The coarser of the two pictures sets the grid.
  const grid = new Grid(channels(reference), reference.box, Math.max(1, 1 / placement.scale));
  const ours = grid.lay(channels(screenshot), placement);
  const strays = new Uint8Array(grid.columns * grid.rows);
  let squares = 0;
  ours.forEach((values, channel) => {
    const others = grid.theirs[channel] ?? values;
    for (let index = 0; index < values.length; index++) {
      const a = values[index] ?? 0;
      const b = others[index] ?? 0;
      squares += (a - b) ** 2;
      if (
        !isStray(a, others, index, grid.columns, comparison) &&
        !isStray(b, values, index, grid.columns, comparison)
      )
        continue;
      const point = grid.locate(index, placement);
      if (contains(screenshot.box, point) && !except.some((box) => contains(box, point)))
        strays[index] = 1;
    }
  });
  return {
    strays: mostInWindow(strays, grid.columns),
    distance: Math.sqrt(squares / (3 * strays.length)),
    sheet: () =>
      sideBySide(grid, [
        ours,
        grid.theirs,
        Array(3).fill(strays.map((stray) => (stray ? 0 : 230))),
      ]),
  };
}
