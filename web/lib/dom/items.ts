// Parts lists, and the objects that their items stand for.

import { type Session, records } from "../engine/engine.js";
import { text } from "./arguments.js";
import type { Figure } from "./figure.js";
import type { WebCGMAppStructure } from "./structure.js";

/** A line of an S1000D parts catalogue. What the module does not say is empty. */
export interface Part {
  /** The item number as the module writes it, such as `005A`. */
  readonly item: string;
  readonly partNumber: string;
  readonly description: string;
  readonly quantity: string;
}

/** @internal Applies the modules that were added, and gives their parts lists. */
export function applyModules(session: Session, file: string): Part[] {
  return records(session.applyModules(file), 4).map(
    ([item = "", partNumber = "", description = "", quantity = ""]) => ({
      item,
      partNumber,
      description,
      quantity,
    }),
  );
}

/** @internal For each item number or name, its objects; or else the structure with that id. */
export function objectsOfItems(figure: Figure, items: readonly string[]): WebCGMAppStructure[][] {
  const numbers = figure.read((session) => session.objectsOfItems(items.map(text)));
  let at = 0;
  return items.map((item) => {
    const count = numbers[at++] ?? 0;
    const named = Array.from(numbers.subarray(at, (at += count)), (handle) =>
      figure.structure(handle),
    );
    return count > 0 ? named : [figure.picture.getAppStructureById(item) ?? []].flat();
  });
}
