// A canvas that holds a rectangle of the picture, and is moved to wherever that is now.

import type { Frame } from "../drawing/protocol.js";
import { html } from "./html.js";

export class Layer {
  readonly canvas: HTMLCanvasElement;
  #frame: Frame | undefined;

  constructor(name: string) {
    this.canvas = html("canvas", { class: name, "aria-hidden": "true", width: "0", height: "0" });
  }

  get frame(): Frame | undefined {
    return this.#frame;
  }

  put(frame: Frame, image: ImageData | ImageBitmap): void {
    const { canvas } = this;
    if (canvas.width !== frame.width) canvas.width = frame.width;
    if (canvas.height !== frame.height) canvas.height = frame.height;
    const context = canvas.getContext("2d");
    if (image instanceof ImageData) context?.putImageData(image, 0, 0);
    else if (context) {
      context.globalCompositeOperation = "copy";
      context.drawImage(image, 0, 0);
      image.close();
    }
    this.#frame = frame;
  }

  /** Lets go of its pixels. */
  clear(): void {
    this.#frame = undefined;
    this.canvas.width = this.canvas.height = 0;
  }

  /**
   * Where it lies while `view` fills the viewer, in parts of the viewer from its top left corner.
   */
  placeIn([left = 0, bottom = 0, right = 1, top = 1]: Float64Array): DOMRect {
    const [x0 = left, y0 = bottom, x1 = right, y1 = top] = this.#frame?.region ?? [];
    const [across, down] = [right - left, top - bottom];
    return new DOMRect(
      (x0 - left) / across,
      (top - y1) / down,
      (x1 - x0) / across,
      (y1 - y0) / down,
    );
  }

  /** The compositor does this, so it costs the page's thread nothing. */
  moveTo({ x, y, width, height }: DOMRect): void {
    this.canvas.style.transform = `translate(${100 * x}%, ${100 * y}%) scale(${width}, ${height})`;
  }
}
