// What stands in for the canvas on paper.
//
// The browser does not wait once it has said that it will print, so all of this is synchronous.

import type { Content } from "../loading/delivery.js";
import { html } from "./html.js";
import { MAX_PIXELS, ROUNDING } from "./screen.js";

/** A figure is taken to be printed at least as wide as the text of an A4 page. */
const LEAST_INCHES = 7.5;
const PIXELS_PER_INCH = 300;
const CSS_PIXELS_PER_INCH = 96;

type Size = Readonly<Record<"width" | "height", number>>;

/** Undefined if the figure has images, which would still be loading when the page is printed. */
function vectors(
  { session }: Content,
  region: Float64Array,
  { width, height }: Size,
): Element | undefined {
  const look = session.look();
  try {
    look.set("width", String(Math.round(width)));
    look.set("height", String(Math.round(height)));
    const text = session.svg(look, region);
    if (text.includes("<image")) return undefined;
    // Text from the file is escaped, so these are the writer's own. A strict policy forbids them.
    const plain = text.replace(/<style>[^<]*<\/style>/, "");
    const svg = document.adoptNode(
      new DOMParser().parseFromString(plain, "image/svg+xml").documentElement,
    );
    for (const link of svg.querySelectorAll("a")) link.removeAttribute("href");
    return svg instanceof SVGSVGElement ? svg : undefined;
  } catch {
    // A limit, or a page that requires trusted types, leaves the bitmap.
    return undefined;
  } finally {
    look.free();
  }
}

function bitmap(
  { engine, session }: Content,
  region: Float64Array,
  { width, height }: Size,
): Element {
  const canvas = html("canvas", { width: String(width), height: String(height) });
  canvas.getContext("2d")?.putImageData(engine.draw(session, region, width, height), 0, 0);
  return canvas;
}

export class Print {
  readonly element = html("div", { class: "paper", "aria-hidden": "true" });

  /** Shows the view that is on the screen, where the viewer is `cssWidth` wide. */
  prepare(content: Content, cssWidth: number): void {
    if (this.element.hasChildNodes()) return;
    const { session } = content;
    const [across = 1, down = 1] = session.pictureSize(session.picture());
    // The page's style may give the viewer another shape on paper, or one that it had not before.
    const isWhole = cssWidth === 0 || Math.abs(session.magnification() - 1) < ROUNDING;
    const region = isWhole ? Float64Array.of(0, 0, across, down) : session.visibleRect();
    const [left = 0, bottom = 0, right = 1, top = 1] = region;
    const shape = (top - bottom) / (right - left);
    const wanted = Math.max(LEAST_INCHES, cssWidth / CSS_PIXELS_PER_INCH) * PIXELS_PER_INCH;
    const width = Math.min(wanted, Math.sqrt(MAX_PIXELS / shape));
    const size = { width: Math.ceil(width), height: Math.ceil(width * shape) };
    try {
      this.element.append(vectors(content, region, size) ?? bitmap(content, region, size));
    } catch (error) {
      session.warn(`the figure is printed as it is on the screen: ${String(error)}`);
    }
  }

  clear(): void {
    for (const canvas of this.element.querySelectorAll("canvas")) canvas.width = 0;
    this.element.replaceChildren();
  }
}
