// The screentip, which lies over the page and so must go when the page is used.

import { type Point, hide, html, showAt } from "./html.js";

/** Keeps the screentip clear of the cursor. */
const OFFSET = { x: 12, y: 20 };
const PAGE_EVENTS = ["scroll", "pointerdown"];

export class Screentip {
  readonly element = html("div", {
    class: "tip",
    part: "screentip",
    role: "tooltip",
    popover: "manual",
  });
  readonly #surface: HTMLElement;
  readonly #outdated: () => void;
  /** Where the viewer was in the window when the screentip was shown. */
  #top = 0;

  /** `outdated` is called when the viewer has scrolled, or something else has been pressed. */
  constructor(surface: HTMLElement, outdated: () => void) {
    this.#surface = surface;
    this.#outdated = outdated;
  }

  /** It stays unseen while `point` is out of the window. */
  show(text: string, { x, y }: Point): void {
    for (const type of PAGE_EVENTS)
      addEventListener(type, this.#pageUsed, { capture: true, passive: true });
    this.#top = this.#surface.getBoundingClientRect().top;
    this.element.textContent = text;
    if (this.#top + y < 0 || this.#top + y > innerHeight) hide(this.element);
    else showAt(this.element, this.#surface, { x: x + OFFSET.x, y: y + OFFSET.y });
  }

  hide(): void {
    for (const type of PAGE_EVENTS) removeEventListener(type, this.#pageUsed, { capture: true });
    hide(this.element);
  }

  readonly #pageUsed = (event: Event): void => {
    const isOutdated =
      event.type === "scroll"
        ? this.#surface.getBoundingClientRect().top !== this.#top
        : !event.composedPath().includes(this.#surface);
    if (isOutdated) this.#outdated();
  };
}
