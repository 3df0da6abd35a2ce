// Drawing East Asian characters with the browser's fonts. `src/traced/` makes a font of them.

import type { Engine } from "../engine/engine.js";
import type { Pace, Steps } from "./pace.js";

/** In pixels. */
const EM = 192;
const MARGIN = 32;
const SIDE = EM + 2 * MARGIN;
const GLYPHS_PER_TURN = 8;
/** A noncharacter, which no font has. */
const NO_GLYPH = "\uffff";

/** Han characters have a different form in each language. Kana and Hangul tell which is meant. */
function languageOf(characters: string, stated: string): string {
  if (/[\p{sc=Hiragana}\p{sc=Katakana}]/u.test(characters)) return "ja";
  if (/\p{sc=Hangul}/u.test(characters)) return "ko";
  return /^(ja|ko|zh)\b/i.test(stated) ? stated : "zh";
}

/** A font with those of `characters` that the browser can draw. */
export function* traceFont(
  pace: Pace,
  engine: Engine,
  characters: string,
  language: string,
): Steps<Uint8Array | undefined> {
  if (!characters) return undefined;
  const lang = languageOf(characters, language);
  const canvas = Object.assign(document.createElement("canvas"), {
    width: SIDE,
    height: SIDE,
    lang,
  });
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) return undefined;
  Object.assign(context, { lang, font: `${EM}px sans-serif` });
  const draw = (character: string) => {
    context.clearRect(0, 0, SIDE, SIDE);
    context.fillText(character, MARGIN, EM);
    return new Uint8Array(context.getImageData(0, 0, SIDE, SIDE).data.buffer);
  };
  const box = draw(NO_GLYPH);
  const font = new engine.api.TracedFont();
  for (const [index, character] of Array.from(characters).entries()) {
    if (index % GLYPHS_PER_TURN === 0) yield* pace.turn();
    const pixels = draw(character);
    // What the browser lacks too stays missing, and is a warning when it is drawn.
    if (character !== "\u3000" && pixels.every((value, at) => value === box[at])) continue;
    font.add(character, pixels, EM, MARGIN, context.measureText(character).width);
  }
  return font.finish();
}
