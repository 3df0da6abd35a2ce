// The size and the look of a file that is made of a figure.

import type { Look, Session } from "../engine/engine.js";
import type { Figure } from "./figure.js";

/** These mean what the options of `webcgm render` do. */
export interface ImageOptions {
  /** In pixels. Alone it keeps the aspect ratio. With no size, the longer side has 1,600. */
  width?: number;
  height?: number;
  /** Gives the true physical size. */
  dpi?: number;
  /** A CSS colour, or `none`. */
  background?: string;
  /** Leaves out the blank space around the drawing. */
  crop?: boolean;
  /** In pixels. With 0, thin lines fade. */
  minLineWidth?: number;
}

/** These too mean what the options of `webcgm render` do. */
export interface PdfOptions extends ImageOptions {
  /** A sheet to fit the figure to, such as `a4` or `170x222mm`. */
  page?: string;
  /** In millimetres. */
  margin?: number;
}

/** @internal */
export function render<T>(
  figure: Figure,
  options: PdfOptions,
  make: (session: Session, look: Look) => T,
): T {
  return figure.read((session) => {
    const look = session.look();
    try {
      const { width, height, dpi, minLineWidth, margin, background, page, crop } = options;
      const settings = {
        width: width && Math.round(width),
        height: height && Math.round(height),
        dpi,
        "min-line-width": minLineWidth,
        margin,
        background,
        page,
        crop: Boolean(crop),
      };
      for (const [name, value] of Object.entries(settings)) {
        if (value !== undefined) look.set(name, String(value));
      }
      return make(session, look);
    } finally {
      look.free();
    }
  });
}
