// The picture's hotspots as unseen elements, for the keyboard and for screen readers (E.2, E.3).

import type { Figure } from "../dom/figure.js";
import { type Point, html } from "./html.js";

export interface ObjectEvents {
  /** `handle` is undefined when the focus has left the objects. */
  focus(handle: number | undefined): void;
  activate(handle: number, event: MouseEvent): void;
}

export class ObjectList {
  readonly element = html("div", { class: "objects" });
  readonly #events: ObjectEvents;
  #buttons = new Map<number, HTMLButtonElement>();

  constructor(events: ObjectEvents) {
    this.#events = events;
  }

  clear(): void {
    this.#buttons.clear();
    this.element.replaceChildren();
  }

  /** Scrolls the page to the place of the hotspot that has the focus. */
  scrollTo({ x, y }: Point): void {
    const within = (pixels: number) => `clamp(0px, ${pixels}px, 100% - 1px)`;
    Object.assign(this.element.style, { left: within(x), top: within(y) });
    this.element.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** Moves the focus to `surface`, from where the next Tab passes over all the objects. */
  skip(surface: HTMLElement): void {
    surface.focus({ preventScroll: true });
    this.element.inert = true;
    surface.addEventListener("blur", () => (this.element.inert = false), { once: true });
  }

  /** Keeps the elements of the objects that remain, so that the focus stays where it is. */
  refresh(figure: Figure): void {
    const buttons = new Map<number, HTMLButtonElement>();
    for (const handle of figure.read((session) => session.hotspots())) {
      const button = this.#buttons.get(handle) ?? this.#create(handle);
      const label = figure.read((session) => session.label(handle));
      if (button.textContent !== label) button.textContent = label;
      button.role = figure.read((session) => session.linkCount(handle)) > 0 ? "link" : null;
      buttons.set(handle, button);
    }
    for (const [handle, button] of this.#buttons) if (!buttons.has(handle)) button.remove();
    let next = this.element.firstChild;
    for (const button of buttons.values()) {
      if (button === next) next = next.nextSibling;
      else this.element.insertBefore(button, next);
    }
    this.#buttons = buttons;
  }

  #create(handle: number): HTMLButtonElement {
    const button = html("button", { type: "button" });
    button.addEventListener("focus", () => this.#events.focus(handle));
    button.addEventListener("blur", () => this.#events.focus(undefined));
    button.addEventListener("click", (event) => this.#events.activate(handle, event));
    return button;
  }
}
