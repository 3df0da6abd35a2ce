// The list of layers (3.2.1.2).

import type { Figure } from "../dom/figure.js";
import { records } from "../engine/engine.js";
import type { Strings } from "../strings.js";
import { html } from "./html.js";

export class LayerList {
  readonly element = html("div", {
    class: "panel layers",
    part: "layers",
    role: "group",
    hidden: "",
  });
  readonly #boxes = new Map<string, HTMLInputElement>();
  #figure: Figure | undefined;

  get isEmpty(): boolean {
    return this.#boxes.size === 0;
  }

  show(figure: Figure | undefined, strings: Strings): void {
    this.#figure = figure;
    this.#boxes.clear();
    this.element.ariaLabel = strings.layers;
    this.element.replaceChildren();
    for (const [name = "", description = ""] of this.#read()) {
      const box = html("input", { type: "checkbox" });
      box.addEventListener("change", () =>
        figure?.write((session) => session.setLayerVisibility(name, box.checked)),
      );
      this.element.append(html("label", { title: description }, box, name || strings.unnamedLayer));
      this.#boxes.set(name, box);
    }
    this.refresh();
  }

  /** Follows what scripts and companion files have done to the layers. */
  refresh(): void {
    if (this.element.hidden) return;
    for (const [name = "", , visibility] of this.#read()) {
      const box = this.#boxes.get(name);
      if (box) box.checked = visibility === "on";
    }
  }

  /** The name, the description and the visibility of each. */
  #read(): string[][] {
    return records(this.#figure?.read((session) => session.layers()) ?? [], 3);
  }
}
