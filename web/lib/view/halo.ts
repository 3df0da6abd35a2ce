// The mark around the object that has the pointer or the focus (3.2.1.1).

import { svg } from "./html.js";

export class Halo {
  readonly #line = svg("path", { class: "halo" });
  readonly #interior = svg("path", { fill: "black" });
  /** The mask hides the line within the object, where it would trace what other parts cover. */
  readonly element = svg(
    "svg",
    { class: "outline", "aria-hidden": "true" },
    svg(
      "mask",
      { id: "outside", maskUnits: "userSpaceOnUse" },
      svg("rect", { width: "100%", height: "100%", fill: "white" }),
      this.#interior,
    ),
    svg("g", { mask: "url(#outside)" }, this.#line),
  );

  /** The paths are in device pixels, of which `ratio` make a CSS pixel. */
  show([closed = "", open = ""]: readonly string[], ratio: number): void {
    // Even an empty mask costs a layer.
    this.element.toggleAttribute("hidden", closed + open === "");
    this.#line.setAttribute("d", closed + open);
    this.#interior.setAttribute("d", closed);
    for (const path of [this.#line, this.#interior])
      path.setAttribute("transform", `scale(${1 / ratio})`);
  }
}
