// Screenshots, and what can be measured in them.

import type { Page } from "playwright-core";
import { PNG } from "pngjs";

export type Rgb = readonly [number, number, number];

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export const WHITE: Rgb = [255, 255, 255];
export const BLACK: Rgb = [0, 0, 0];
export const RED: Rgb = [255, 0, 0];
export const GREEN: Rgb = [0, 255, 0];
export const BLUE: Rgb = [0, 0, 255];
export const YELLOW: Rgb = [255, 255, 0];

/** `#RRGGBB`. */
export function rgb(hex: string): Rgb {
  const value = Number.parseInt(hex.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

/** The largest difference in any channel. */
export function distance(a: Rgb, b: Rgb): number {
  return Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]), Math.abs(a[2] - b[2]));
}

export function grow({ x, y, width, height }: Box, margin: number): Box {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

export function contains(box: Box, { x, y }: Point): boolean {
  return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

/** The point at fractions of a box's width and height, from its top left corner. */
export function within(box: Box, across: number, down: number): Point {
  return { x: box.x + across * box.width, y: box.y + down * box.height };
}

export function centre(box: Box): Point {
  return within(box, 0.5, 0.5);
}

/** The part of a box between fractions of its width and height. */
export function part(box: Box, left: number, top: number, right: number, bottom: number): Box {
  return {
    ...within(box, left, top),
    width: (right - left) * box.width,
    height: (bottom - top) * box.height,
  };
}

export function boundsOf(points: readonly Point[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    left = Math.min(left, x);
    right = Math.max(right, x + 1);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y + 1);
  }
  if (points.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** An opaque picture. It is white beyond its edges. */
export class Pixels {
  readonly box: Box;
  readonly data: Uint8Array;

  constructor(width: number, height: number, rgba: Uint8Array) {
    this.box = { x: 0, y: 0, width, height };
    this.data = rgba;
  }

  static decode(png: Buffer): Pixels {
    const { width, height, data } = PNG.sync.read(png, { checkCRC: false });
    return new Pixels(width, height, data);
  }

  /** What the screen shows in a box of the window. */
  static async of(page: Page, { x, y, width, height }: Box): Promise<Pixels> {
    const clip = {
      x: Math.round(x),
      y: Math.round(y),
      width: Math.round(width),
      height: Math.round(height),
    };
    return Pixels.decode(await page.screenshot({ clip, caret: "initial" }));
  }

  encode(): Buffer {
    const png = new PNG({ width: this.box.width, height: this.box.height });
    png.data.set(this.data);
    return PNG.sync.write(png);
  }

  at(point: Point): Rgb {
    if (!contains(this.box, point)) return WHITE;
    const index = 4 * (Math.floor(point.y) * this.box.width + Math.floor(point.x));
    return [this.data[index] ?? 0, this.data[index + 1] ?? 0, this.data[index + 2] ?? 0];
  }

  where(test: (colour: Rgb, point: Point) => boolean, box = this.box): Point[] {
    const points: Point[] = [];
    const [right, bottom] = [Math.round(box.x + box.width), Math.round(box.y + box.height)];
    for (let y = Math.round(box.y); y < bottom; y++) {
      for (let x = Math.round(box.x); x < right; x++) {
        const point = { x, y };
        if (test(this.at(point), point)) points.push(point);
      }
    }
    return points;
  }

  coloured(colour: Rgb, box = this.box, tolerance = 12): Point[] {
    return this.where((each) => distance(each, colour) <= tolerance, box);
  }

  /** The pixels that are clearly not white. */
  inked(box = this.box): Point[] {
    return this.where((colour) => distance(colour, WHITE) > 48, box);
  }

  changedFrom(before: Pixels, box = this.box): Point[] {
    return this.where((colour, point) => distance(colour, before.at(point)) > 12, box);
  }

  /** How far each channel is from white, summed, in pixels' worth of full ink. */
  ink(box = this.box): Rgb {
    let [red, green, blue] = [0, 0, 0];
    for (const point of this.where(() => true, box)) {
      const colour = this.at(point);
      [red, green, blue] = [red + 255 - colour[0], green + 255 - colour[1], blue + 255 - colour[2]];
    }
    return [red / 255, green / 255, blue / 255];
  }
}
