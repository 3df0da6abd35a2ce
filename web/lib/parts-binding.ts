// A parts table and a figure, each of which highlights in the other.

import type { WebCGMEvent } from "./dom/event.js";
import type { WebCGMAppStructure } from "./dom/structure.js";
import type { WebCGMElement } from "./element.js";

export interface PartsBinding {
  /** The `data-item` of the selected rows, or null. Setting it selects them. */
  selected: string | null;
  /** Removes the listeners and the selection. */
  unbind(): void;
}

/** Scrolls the box that `row` is in, but nothing that would take the viewer away. */
function scrollTo(row: HTMLElement, viewer: Element): void {
  for (let box = row.parentElement; box && !box.contains(viewer); box = box.parentElement) {
    const [own, room] = [row.getBoundingClientRect(), box.getBoundingClientRect()];
    box.scrollTop += Math.min(own.top - room.top, Math.max(0, own.bottom - room.bottom));
  }
}

/**
 * Binds the elements in `list` that have `data-item` to the objects of that item number, name or id.
 * Rows may come and go, and the viewer may open other figures. It replaces other highlights.
 *
 * A click on either selects both. A selected row gets `aria-current`, or `aria-pressed` if it has
 * that attribute, and one whose object is under the pointer gets `data-pointed`. The user's choice
 * fires `partselect` at `list`, with the item or null as its `detail`.
 */
export function bindParts(viewer: WebCGMElement, list: HTMLElement): PartsBinding {
  const metafile = viewer.getWebCGMDocument();
  const listening = new AbortController();
  let selected: string | null = null;

  const rows = () => [...list.querySelectorAll<HTMLElement>("[data-item]")];
  const itemOf = (row: HTMLElement | null | undefined) => row?.dataset.item ?? null;
  const itemAt = ({ target }: Event) =>
    itemOf((target as Element).closest<HTMLElement>("[data-item]"));

  /** The rows of an object, or else of the nearest structure around it that has any. */
  function rowsOf(target: WebCGMAppStructure | null): HTMLElement[] {
    const all = rows();
    const objects = viewer.objectsOfItems(all.map((row) => itemOf(row) ?? ""));
    for (let node = target; node; node = node.parentNode as WebCGMAppStructure | null) {
      const object = node;
      const found = all.filter((_, index) => objects[index]?.includes(object));
      if (found.length > 0) return found;
    }
    return [];
  }

  function highlight(pointed: string | null = null): void {
    const items = [selected, pointed].filter((item) => item !== null);
    viewer.picture?.highlight(viewer.objectsOfItems(items).flat(), "new");
  }

  function mark(): void {
    for (const row of rows()) {
      const isSelected = itemOf(row) === selected;
      if (row.hasAttribute("aria-pressed")) row.ariaPressed = String(isSelected);
      else row.ariaCurrent = isSelected ? "true" : null;
    }
  }

  function select(item: string | null): void {
    selected = item;
    mark();
    highlight();
  }

  function choose(item: string | null): void {
    select(item);
    list.dispatchEvent(new CustomEvent("partselect", { detail: item, bubbles: true }));
  }

  function point(pointed: readonly HTMLElement[]): void {
    for (const row of rows()) row.toggleAttribute("data-pointed", pointed.includes(row));
  }

  const inFigure = {
    click: ({ target }: WebCGMEvent) => {
      const [row] = rowsOf(target);
      if (row || selected !== null) choose(itemOf(row));
      if (row) scrollTo(row, viewer);
    },
    mouseover: ({ target }: WebCGMEvent) => point(rowsOf(target)),
    mouseout: () => point([]),
    unload: () => {
      selected = null;
      mark();
    },
    load: () => {
      if (selected !== null) select(selected);
    },
  };
  const types = Object.keys(inFigure) as (keyof typeof inFigure)[];
  for (const type of types) metafile.addEventListener(type, inFigure[type]);

  function activate(event: Event): void {
    const item = itemAt(event);
    if (item === null) return;
    choose(item === selected ? null : item);
    const object = viewer.objectsOfItems([item])[0]?.[0];
    if (object && selected !== null) viewer.reveal(object);
  }

  const { signal } = listening;
  let pointed: string | null = null;
  const pointAt = (item: string | null) => {
    if (item !== pointed) highlight((pointed = item));
  };
  list.addEventListener("click", activate, { signal });
  list.addEventListener("pointerover", (event) => pointAt(itemAt(event)), { signal });
  list.addEventListener("pointerleave", () => pointAt(null), { signal });
  list.addEventListener(
    "keydown",
    (event) => {
      // Buttons and links click by themselves.
      if (event.key === "Enter" && (event.target as Element).matches("[data-item]:not(button, a)"))
        activate(event);
    },
    { signal },
  );

  return {
    get selected() {
      return selected;
    },
    set selected(item) {
      select(item);
    },
    unbind() {
      listening.abort();
      for (const type of types) metafile.removeEventListener(type, inFigure[type]);
      point([]);
      select(null);
    },
  };
}
