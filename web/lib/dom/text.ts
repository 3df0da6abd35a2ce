// The picture's text, with its places.

import { type Session, type Texts, records } from "../engine/engine.js";
import type { Figure } from "./figure.js";
import { WebCGMRect } from "./geometry.js";
import type { WebCGMAppStructure } from "./structure.js";

/** A text that has what was searched for (3.2.1.3). */
export interface TextMatch {
  /** The whole text. */
  readonly text: string;
  /** In NVDC. A paragraph that has only `content` is nowhere. */
  readonly extent: WebCGMRect | null;
  /** The innermost structure around it. */
  readonly structure: WebCGMAppStructure | null;
}

/** A string that the picture draws. */
export interface Label extends TextMatch {
  /** Of its baseline, in degrees counter-clockwise. */
  readonly rotation: number;
  readonly visible: boolean;
}

function read(figure: Figure, query: (session: Session) => Texts): Label[] {
  const texts = figure.read(query);
  const { strings, numbers } = texts;
  texts.free();
  return records(numbers, 7).map(([node = NaN, ...rest], index) => ({
    text: strings[index] ?? "",
    extent: Number.isNaN(rest[0]) ? null : new WebCGMRect(rest),
    structure: Number.isNaN(node) ? null : figure.structure(node),
    rotation: rest[4] ?? 0,
    visible: rest[5] === 1,
  }));
}

/** @internal */
export function labels(figure: Figure): Label[] {
  return read(figure, (session) => session.labels());
}

/** @internal */
export function search(figure: Figure, query: string): TextMatch[] {
  const found = read(figure, (session) => session.search(query));
  return found.map(({ text, extent, structure }) => ({ text, extent, structure }));
}
