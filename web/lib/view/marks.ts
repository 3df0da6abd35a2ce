// What lies over the picture until it is turned off: the matches of a search, and all hotspots.

import type { Figure } from "../dom/figure.js";
import type { WebCGMRect } from "../dom/geometry.js";
import { svg } from "./html.js";
import type { Screen } from "./screen.js";

/** In CSS pixels, how far a match's mark lies outside its text. */
const PADDING = 2;
/** More would slow every frame, and could not be told apart. */
const MOST_MATCHES = 1000;
/** While the view moves, the hotspots' outlines are stretched. They are traced this much later. */
const REST_MS = 100;

export class Marks {
  readonly #hotspots = svg("path", { class: "hotspots", part: "hotspots" });
  readonly #matches = svg("path", { class: "matches", part: "matches" });
  readonly #current = svg("path", { class: "current", part: "current-match" });
  readonly element = svg(
    "svg",
    { class: "outline marks", "aria-hidden": "true" },
    this.#hotspots,
    this.#matches,
    this.#current,
  );
  readonly #screen: Screen;
  /** From the pixels of the hotspots' outlines to NVDC. */
  #fromTraced: DOMMatrix | undefined;
  #rest = 0;

  constructor(screen: Screen) {
    this.#screen = screen;
  }

  showMatches(all: readonly (WebCGMRect | null)[], current: WebCGMRect | null | undefined): void {
    this.#matches.setAttribute("d", this.#boxes(all));
    this.#current.setAttribute("d", this.#boxes([current ?? null]));
  }

  /** Without a figure, none are shown. */
  showHotspots(figure: Figure | undefined): void {
    clearTimeout(this.#rest);
    if (figure && this.#fromTraced)
      this.#rest = window.setTimeout(() => this.#trace(figure), REST_MS);
    else this.#trace(figure);
    this.#place();
  }

  #trace(figure: Figure | undefined): void {
    const paths = figure?.read((session) => session.hotspotOutlines());
    this.#hotspots.setAttribute("d", paths?.join("") ?? "");
    this.#fromTraced =
      paths &&
      this.#screen
        .cssView()
        .inverse()
        .scale(1 / this.#screen.ratio);
    this.#place();
  }

  #place(): void {
    if (!this.#fromTraced) return;
    const { a, b, c, d, e, f } = this.#screen.cssView().multiply(this.#fromTraced);
    const values = [a, b, c, d, e, f];
    if (values.every(Number.isFinite))
      this.#hotspots.setAttribute("transform", `matrix(${values.join()})`);
  }

  #boxes(rects: readonly (WebCGMRect | null)[]): string {
    if (!rects.some(Boolean)) return "";
    const { a, d, e, f } = this.#screen.cssView();
    const { x, y } = this.#screen.middle;
    const boxes: string[] = [];
    for (const rect of rects) {
      if (!rect || boxes.length === MOST_MATCHES) continue;
      const [left, right] = [a * rect.xll + e - PADDING, a * rect.xur + e + PADDING];
      const [top, bottom] = [d * rect.yur + f - PADDING, d * rect.yll + f + PADDING];
      if (right > 0 && bottom > 0 && left < 2 * x && top < 2 * y)
        boxes.push(`M${left} ${top}H${right}V${bottom}H${left}Z`);
    }
    return boxes.join("");
  }
}
