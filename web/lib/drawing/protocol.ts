// The messages between the page and the worker that draws for it.

import type { Recipe, Session } from "../engine/engine.js";
import type { Faces } from "../engine/host.js";

/** The methods of a session that change what it draws. The view is not among them. */
export const CHANGES = [
  "addFont",
  "applyCompanion",
  "clearHighlight",
  "highlight",
  "navigate",
  "reload",
  "removeAttribute",
  "selectPicture",
  "setAttribute",
  "setAttributeNs",
  "setAttrValue",
  "setHighlightColour",
  "setLayerVisibility",
  "setLayout",
  "setPictureVisibility",
  "setRedraw",
  "setStyle",
  "setTransform",
] as const satisfies readonly (keyof Session)[];

export type Call = readonly [method: (typeof CHANGES)[number], values: unknown[]];

/** A rectangle of NVDC, and the pixels that it is to fill. */
export interface Frame {
  readonly region: Float64Array;
  readonly width: number;
  readonly height: number;
}

export type Request =
  | { type: "start"; engine: number; module: WebAssembly.Module; faces: Faces }
  | { type: "open"; id: number; engine: number; recipe: Recipe; faces: Faces["bytes"] }
  | { type: "change"; id: number; calls: readonly Call[] }
  | { type: "draw"; id: number; frame: Frame }
  | { type: "close"; id: number };

/** There is one for each request to draw, in their order. */
export type Answer =
  | { type: "drawn"; image: ImageBitmap; warnings: string[] }
  | { type: "refused"; code: number; message: string }
  // The worker is of no use, and the page must draw.
  | { type: "broken" };
