// The choice between an object's links (3.2.2.3).

import { type Point, hide, html, showAt } from "./html.js";

export interface Choice {
  readonly label: string;
  choose(): void;
}

export class Menu {
  readonly element = html("div", {
    class: "menu",
    part: "menu",
    role: "menu",
    popover: "manual",
  });
  readonly #surface: HTMLElement;
  #opener: Element | null = null;

  constructor(surface: HTMLElement) {
    this.#surface = surface;
    this.element.addEventListener("keydown", (event) => this.#key(event));
    // Safari does not focus a button that is pressed, which would close the menu before the click.
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
    this.element.addEventListener("focusout", ({ relatedTarget }) => {
      if (!this.element.contains(relatedTarget as Node | null)) queueMicrotask(() => this.close());
    });
  }

  get isOpen(): boolean {
    return this.element.matches(":popover-open");
  }

  open(choices: readonly Choice[], point: Point, name: string): void {
    const items = choices.map((choice) => {
      const item = html("button", { type: "button", role: "menuitem" }, choice.label);
      item.addEventListener("click", () => {
        this.#dismiss();
        choice.choose();
      });
      return item;
    });
    this.element.ariaLabel = name;
    this.#opener = this.#focused();
    this.element.replaceChildren(...items);
    showAt(this.element, this.#surface, point);
    items[0]?.focus();
  }

  close(): void {
    hide(this.element);
  }

  #focused(): Element | null {
    return (this.element.getRootNode() as ShadowRoot).activeElement;
  }

  #dismiss(): void {
    if (this.#opener instanceof HTMLElement) this.#opener.focus({ preventScroll: true });
    this.close();
  }

  #key(event: KeyboardEvent): void {
    const items = [...this.element.querySelectorAll("button")];
    const index = items.findIndex((item) => item === this.#focused());
    const moves: Partial<Record<string, number>> = {
      ArrowDown: index + 1,
      ArrowUp: index - 1,
      Home: 0,
      End: -1,
    };
    const next = moves[event.key];
    if (next !== undefined) items.at(next % items.length)?.focus();
    else if (event.key === "Escape") this.#dismiss();
    else return;
    event.preventDefault();
  }
}
