// The highlight's colour, from the page's CSS or from a parameter.

import { html } from "./html.js";

/** The library's own. */
const RED = "rgb(255, 0, 0)";

export class HighlightColour {
  /** Its colour is the highlight's. A transition on it tells when the page's CSS changes that. */
  readonly element = html("span", { class: "swatch" });
  #applied = RED;

  constructor(changed: () => void) {
    this.element.addEventListener("transitionend", changed);
  }

  /** A figure has been opened. */
  reset(): void {
    this.#applied = RED;
  }

  /** The colour, if it has changed since it was last taken. `parameter` comes before the CSS. */
  take(parameter: string): string | undefined {
    this.element.style.color = CSS.supports("color", parameter) ? parameter : "";
    // Reading the style starts the transition, which would give the old colour.
    for (const transition of this.element.getAnimations()) transition.finish();
    const colour = getComputedStyle(this.element).color;
    if (!colour || colour === this.#applied) return undefined;
    return (this.#applied = colour);
  }
}
