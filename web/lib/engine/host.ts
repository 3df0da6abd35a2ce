// What a module asks of its host. `src/base/lean.rs` says why the lean one asks for so much.

import { messageOf } from "../dom/exception.js";
import { type Bytes, readSync } from "../read.js";

/** The embedded faces that the lean module leaves out, by the names of their files. */
export interface Faces {
  readonly urls: Readonly<Partial<Record<string, string>>>;
  /** Those that have been downloaded. */
  readonly bytes: Map<string, Bytes>;
}

/** What the module found missing while it did some work. */
export interface Needs {
  readonly faces: Set<string>;
  /** Whether only the complete module can do it. */
  complete: boolean;
}

function decode(label: string, bytes: Uint8Array, fatal: boolean): string | undefined {
  try {
    return new TextDecoder(label, { fatal, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** As 0xRRGGBBAA. */
function colour(css: string): number | undefined {
  const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  if (!context) return undefined;
  // A canvas keeps its fill when it is given one that it cannot read.
  const readOver = (earlier: string) => {
    context.fillStyle = earlier;
    context.fillStyle = css;
    return context.fillStyle;
  };
  if (readOver("black") !== readOver("white")) return undefined;
  context.fillRect(0, 0, 1, 1);
  return new DataView(context.getImageData(0, 0, 1, 1).data.buffer).getUint32(0);
}

function png(rgba: Bytes, width: number, height: number): Bytes | undefined {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  try {
    const pixels = new Uint8ClampedArray(rgba.buffer, rgba.byteOffset, rgba.length);
    canvas.getContext("2d")?.putImageData(new ImageData(pixels, width), 0, 0);
    // A canvas that is too large for the browser gives no data.
    const file = atob(canvas.toDataURL().split(",")[1] ?? "");
    return file ? Uint8Array.from(file, (character) => character.charCodeAt(0)) : undefined;
  } catch {
    return undefined;
  } finally {
    canvas.width = 0;
  }
}

/** A pattern must match the whole text. Its group `name`, if it has one, names the callout. */
export function calloutPattern(source: string): RegExp {
  // By itself first, since the brackets around it could balance a stray one.
  return new RegExp(`^(?:${new RegExp(source).source})$`);
}

export class Host {
  readonly faces: Faces;
  /** Why faces could not be had, by their names. Others stand in for them. */
  readonly failures = new Map<string, string>();
  readonly imports = {
    decode,
    colour,
    png,
    face: (name: string) => this.#face(name),
    lacks: () => {
      if (this.#needs) this.#needs.complete = true;
    },
    calloutName: (source: string, text: string) => {
      const found = calloutPattern(source).exec(text);
      return found ? (found.groups?.name ?? text) : undefined;
    },
  };
  #needs: Needs | undefined;

  constructor(faces: Faces) {
    this.faces = faces;
  }

  /** Runs `work` without downloading anything, and notes in `needs` what it would have taken. */
  trial<T>(needs: Needs, work: () => T): T {
    this.#needs = needs;
    try {
      return work();
    } finally {
      this.#needs = undefined;
    }
  }

  #face(name: string): Bytes | undefined {
    const { urls, bytes } = this.faces;
    if (bytes.has(name)) return bytes.get(name);
    if (this.#needs) this.#needs.faces.add(name);
    else if (!this.failures.has(name)) {
      // A script has set `text-font`, and may measure the text in its next statement.
      try {
        bytes.set(name, readSync(new URL(urls[name] ?? "")));
      } catch (error) {
        this.failures.set(name, `another font stands in for ${name}: ${messageOf(error)}`);
      }
    }
    return bytes.get(name);
  }
}
