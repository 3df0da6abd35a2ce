// The zoom buttons and the list of layers.

import type { Figure } from "../dom/figure.js";
import { triples } from "../engine.js";
import { html, svg } from "./html.js";

export interface ToolbarActions {
  zoom(direction: 1 | -1): void;
  fit(): void;
}

function button(label: string, icon: string, action: () => void): HTMLButtonElement {
  const picture = svg(
    "svg",
    { viewBox: "0 0 18 18", "aria-hidden": "true" },
    svg("path", { d: icon }),
  );
  const element = html("button", { type: "button", title: label, "aria-label": label }, picture);
  element.addEventListener("click", action);
  return element;
}

export class Toolbar {
  readonly element = html("div", {
    class: "toolbar",
    part: "toolbar",
    role: "group",
    "aria-label": "View",
  });
  readonly layers = html("div", {
    class: "layers",
    role: "group",
    "aria-label": "Layers",
    hidden: "",
  });
  readonly #zoomButtons: HTMLButtonElement[];
  readonly #layersButton: HTMLButtonElement;
  readonly #boxes = new Map<string, HTMLInputElement>();
  #figure: Figure | undefined;

  constructor(actions: ToolbarActions) {
    this.#zoomButtons = [
      button("Zoom in", "M9 4v10M4 9h10", () => actions.zoom(1)),
      button("Zoom out", "M4 9h10", () => actions.zoom(-1)),
      button("Fit", "M3 7V3h4M11 3h4v4M15 11v4h-4M7 15H3v-4", () => actions.fit()),
    ];
    const icon = "M9 2.5 16 6 9 9.5 2 6zM2 9.2l7 3.5 7-3.5M2 12.4l7 3.5 7-3.5";
    this.#layersButton = button("Layers", icon, () => this.expand(this.layers.hidden !== false));
    this.element.append(...this.#zoomButtons, this.#layersButton);
    this.layers.addEventListener("keydown", ({ key }) => {
      if (key !== "Escape") return;
      this.expand(false);
      this.#layersButton.focus();
    });
  }

  expand(open: boolean): void {
    this.layers.hidden = !open;
    this.#layersButton.setAttribute("aria-expanded", String(open));
    this.refresh();
  }

  show(figure: Figure | undefined, movable: boolean): void {
    this.#figure = figure;
    for (const element of this.#zoomButtons) element.hidden = !figure || !movable;
    this.#boxes.clear();
    this.layers.replaceChildren();
    for (const [name, description] of this.#read()) this.#add(name, description);
    this.#layersButton.hidden = this.#boxes.size === 0;
    this.expand(false);
  }

  /** Follows what scripts and companion files have done to the layers. */
  refresh(): void {
    if (this.layers.hidden) return;
    for (const [name, , visibility] of this.#read()) {
      const box = this.#boxes.get(name);
      if (box) box.checked = visibility === "on";
    }
  }

  #read(): [name: string, description: string, visibility: string][] {
    return triples(this.#figure?.read((session) => session.layers()) ?? []);
  }

  #add(name: string, description: string): void {
    const box = html("input", { type: "checkbox" });
    box.addEventListener("change", () =>
      this.#figure?.write((session) => session.setLayerVisibility(name, box.checked)),
    );
    this.layers.append(html("label", { title: description }, box, name || "Unnamed layer"));
    this.#boxes.set(name, box);
  }
}
