// Searching the picture's text, and stepping through the matches.

import type { Figure } from "../dom/figure.js";
import { corners } from "../dom/geometry.js";
import { type TextMatch, search } from "../dom/text.js";
import { type Strings, filled } from "../strings.js";
import { html, iconButton, label } from "./html.js";

export interface Searched {
  readonly figure: Figure | undefined;
  readonly strings: Strings;
  /** The matches or the current one have changed. */
  searched(): void;
}

export class Search {
  readonly #input = html("input", { type: "search", enterkeyhint: "search", autocomplete: "off" });
  readonly #count = html("span", { role: "status" });
  readonly #previous = iconButton("M5 11l4-4 4 4", () => this.step(-1));
  readonly #next = iconButton("M5 7l4 4 4-4", () => this.step(1));
  readonly element = html(
    "div",
    { class: "panel search", part: "search", role: "search", hidden: "" },
    this.#input,
    this.#count,
    this.#previous,
    this.#next,
  );
  readonly #owner: Searched;
  #matches: TextMatch[] = [];
  #index = 0;

  constructor(owner: Searched) {
    this.#owner = owner;
    this.#input.addEventListener("input", () => this.find(this.#input.value));
    this.#input.addEventListener("keydown", ({ key, shiftKey, isComposing }) => {
      if (key === "Enter" && !isComposing) this.step(shiftKey ? -1 : 1);
    });
  }

  get matches(): readonly TextMatch[] {
    return this.#matches;
  }

  get current(): TextMatch | null {
    return this.#matches[this.#index] ?? null;
  }

  /** Closing the bar ends the search. */
  expand(open: boolean): void {
    if (this.element.hidden !== open) return;
    this.element.hidden = !open;
    if (open) this.#input.focus({ preventScroll: true });
    else this.find("");
  }

  find(query: string): TextMatch[] {
    if (this.#input.value !== query) this.#input.value = query;
    this.#index = 0;
    this.refresh();
    this.step(0);
    return [...this.#matches];
  }

  /** Goes on by this many matches, round the ends, and brings that one into view. */
  step(by: number): TextMatch | null {
    const count = this.#matches.length || 1;
    this.#index = (this.#index + by + count) % count;
    const extent = this.current?.extent;
    if (extent) this.#owner.figure?.restyle((session) => session.revealRect(corners(extent)));
    this.#show();
    return this.current;
  }

  /** Searches again, since the picture has changed. */
  refresh(): void {
    const [{ figure }, query] = [this.#owner, this.#input.value];
    this.#matches = figure && query ? search(figure, query) : [];
    this.#index = Math.max(0, Math.min(this.#index, this.#matches.length - 1));
    this.#show();
  }

  translate(): void {
    const { strings } = this.#owner;
    this.#input.placeholder = this.#input.ariaLabel = strings.search;
    label(this.#previous, strings.previousMatch);
    label(this.#next, strings.nextMatch);
    this.#show();
  }

  #show(): void {
    const [{ strings }, count] = [this.#owner, this.#matches.length];
    const status =
      count > 0 ? filled(strings.matches, { index: this.#index + 1, count }) : strings.noMatches;
    const text = this.#input.value.trim() ? status : "";
    if (this.#count.textContent !== text) this.#count.textContent = text;
    this.#previous.disabled = this.#next.disabled = count === 0;
    this.#owner.searched();
  }
}
