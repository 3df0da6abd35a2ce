// `webcgm/node`: the DOM and the command's outputs, without a browser.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { companionOf, resolve } from "./address.js";
import { text } from "./dom/arguments.js";
import { Listeners } from "./dom/event.js";
import { WebCGMException, messageOf } from "./dom/exception.js";
import { Figure } from "./dom/figure.js";
import { type Part, applyModules, objectsOfItems } from "./dom/items.js";
import { type ImageOptions, type PdfOptions, render } from "./dom/look.js";
import { WebCGMMetafile } from "./dom/metafile.js";
import type { WebCGMPicture } from "./dom/picture.js";
import type { WebCGMAppStructure } from "./dom/structure.js";
import { type Label, type TextMatch, labels, search } from "./dom/text.js";
import { Engine } from "./engine/engine.js";
import { calloutPattern } from "./engine/host.js";
import { type Bytes, copyOf } from "./read.js";

export * from "./dom/index.js";
export type { PdfOptions } from "./dom/look.js";

/** The content of a file. A `Buffer` is one. */
export type Content = ArrayBuffer | ArrayBufferView;

/** These mean what the command's options do. */
export interface DocumentOptions {
  /**
   * The metafile's path. `applyCompanionFile` reads beside it, and S1000D modules know it by it.
   */
  file?: string;
  /** TrueType or OpenType files. The system's fonts are never read. */
  fonts?: readonly Content[];
  aci?: Content;
  /** Changes to the command's limits, such as `memory-bytes=2G`, with spaces between. */
  limits?: string;
  /** Starts from the tighter limits for untrusted files. */
  untrusted?: boolean;
  /**
   * Makes hotspots of the usual item numbers, or of the texts that a pattern matches as a whole.
   */
  callouts?: boolean | string;
  /** S1000D modules. */
  s1000d?: readonly (Content | string)[];
}

/** What `webcgm info --json` prints. The command's manual lists the other fields. */
export interface Info {
  readonly warnings: string[];
  readonly pictures: Record<string, unknown>[];
  readonly [field: string]: unknown;
}

let engine: Engine | undefined;

/** A string gets a byte order mark, which overrides the encoding that its XML may declare. */
const bytesOf = (content: Content | string) =>
  typeof content === "string"
    ? new TextEncoder().encode(content.replace(/^\ufeff?/, "\ufeff"))
    : copyOf(content);

/** The type is `Uint8Array`, so that the declarations need no others. */
const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function readBeside(base: URL, iri: string): Bytes {
  try {
    return copyOf(readFileSync(fileURLToPath(resolve(iri, base).file)));
  } catch (error) {
    const message = `${iri} could not be read (${messageOf(error)})`;
    throw new WebCGMException(WebCGMException.FILE_NOT_FOUND_ERR, message);
  }
}

/**
 * An open metafile. It is the standard's `WebCGMMetafile`, and its outputs show what has changed.
 */
export class WebCGMDocument extends WebCGMMetafile {
  /** The lines of the parts catalogues among its S1000D modules. */
  readonly parts: readonly Part[];
  readonly #figure: Figure;

  /** @internal */
  constructor(figure: Figure, file: string, parts: readonly Part[]) {
    super({
      figure,
      listeners: new Listeners(),
      src: file,
      setSource: (iri) => {
        if (iri.startsWith("#")) this.navigate(iri);
        else
          throw new WebCGMException(
            WebCGMException.NOT_SUPPORTED_ERR,
            "call open for another file",
          );
      },
      setRedraw: (enabled) => figure.read((session) => session.setRedraw(enabled)),
    });
    this.#figure = figure;
    this.parts = parts;
  }

  /** The picture that is drawn: `firstPicture`, unless a fragment has chosen another. */
  get picture(): WebCGMPicture {
    return this.#figure.picture;
  }

  /** What was skipped or could not be read or drawn, so far. */
  get warnings(): string[] {
    return this.#figure.read((session) => session.warnings());
  }

  /** Itself, so that code that was written for the element works here. */
  getWebCGMDocument(): WebCGMMetafile {
    return this;
  }

  /** Follows a fragment, such as `#name(item-3)`. A companion file that it names is not read. */
  navigate(fragment: string): void {
    const address = { file: pathToFileURL(this.src), fragment: fragment.replace(/^#/, "") };
    this.#figure.write((session) => {
      if (companionOf(address))
        session.warn("the fragment's companion file is not read; use applyCompanion");
      session.navigate(address.fragment);
    });
  }

  /** @throws WebCGMException `FILE_INVALID_ERR`. */
  applyCompanion(xcf: Content | string): void {
    this.#figure.applyCompanion(bytesOf(xcf));
  }

  labels(): Label[] {
    return labels(this.#figure);
  }

  /** The visible texts that contain `query`, whatever their letter case and their spacing. */
  search(query: string): TextMatch[] {
    return search(this.#figure, text(query));
  }

  /** For each item number or name, its objects; or else the structure with that id. */
  objectsOfItems(items: readonly string[]): WebCGMAppStructure[][] {
    return objectsOfItems(this.#figure, items);
  }

  toPng(options: ImageOptions = {}): Uint8Array {
    return asBuffer(render(this.#figure, options, (session, look) => session.png(look)));
  }

  toSvg(options: ImageOptions = {}): string {
    return render(this.#figure, options, (session, look) => session.svg(look));
  }

  toPdf(options: PdfOptions = {}): Uint8Array {
    return asBuffer(
      render(this.#figure, options, (session, look) => session.pdf(look)) ?? new Uint8Array(),
    );
  }

  info(): Info {
    return JSON.parse(this.#figure.read((session) => session.info()) ?? "") as Info;
  }

  /** Frees it at once, and not when it is collected. It and its nodes throw from then on. */
  close(): void {
    this.#figure.close();
  }
}

/**
 * Opens the bytes of a metafile.
 * @throws WebCGMException if they cannot be read.
 */
export function open(bytes: Content, options: DocumentOptions = {}): WebCGMDocument {
  engine ??= Engine.startSync(
    new WebAssembly.Module(readFileSync(new URL("./webcgm.wasm", import.meta.url))),
    {
      urls: {},
      bytes: new Map(),
    },
  );
  const {
    file = "",
    fonts = [],
    aci,
    limits = "",
    untrusted = false,
    callouts = false,
    s1000d = [],
  } = options;
  if (typeof callouts === "string") calloutPattern(callouts);
  const font = (content: Content) => {
    const own = copyOf(content);
    return {
      name: `the font ${createHash("sha256").update(own).digest("hex").slice(0, 16)}`,
      bytes: own,
    };
  };
  const session = engine.open({
    metafile: copyOf(bytes),
    fonts: fonts.map(font),
    aci: aci && copyOf(aci),
    limits,
    isTrusted: !untrusted,
    callouts: callouts === false ? undefined : callouts === true ? "" : callouts,
  });
  s1000d.forEach((module, index) => session.addModule(`module ${index + 1}`, bytesOf(module)));
  const base = pathToFileURL(file || "./");
  const figure = new Figure(
    session,
    (iri) => readBeside(base, iri),
    () => undefined,
  );
  return new WebCGMDocument(figure, file, applyModules(session, file));
}
