// IRIs and their WebCGM fragments (3.1.1).

import { helpers } from "./engine/engine.js";

/** An IRI, taken apart. */
export interface Address {
  /** Without the fragment. */
  readonly file: URL;
  /** Without the `#`; empty if there is none. */
  readonly fragment: string;
}

/** Escapes what no URI may hold. A `%HH` that is there already stays (3.1.1.4). */
function toUri(iri: string): string {
  return iri.replace(/%(?![\da-fA-F]{2})|[\p{Cc} "<>\\^`{|}]|\P{ASCII}/gu, (character) =>
    Array.from(
      new TextEncoder().encode(character),
      (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`,
    ).join(""),
  );
}

/** It needs no WebAssembly, so that a download can start before the module has arrived. */
export function resolve(iri: string, base: URL | string): Address {
  const mark = iri.indexOf("#");
  const file = new URL(toUri((mark < 0 ? iri : iri.slice(0, mark)).trim()), base);
  file.hash = "";
  return { file, fragment: mark < 0 ? "" : iri.slice(mark + 1) };
}

/** All of an IRI but its fragment. It is empty if the IRI names no file. */
export function withoutFragment(iri: string): string {
  return iri.split("#", 1).join();
}

export function join({ file, fragment }: Address): string {
  return fragment ? `${file.href}#${fragment}` : file.href;
}

/** The companion file that the fragment names, which is relative to the metafile (3.1.1.5). */
export function companionOf({ file, fragment }: Address): URL | undefined {
  const iri = helpers().fragmentCompanion(fragment);
  return iri === undefined ? undefined : resolve(iri, file).file;
}

export function hasMetafileName(url: URL): boolean {
  return /\.(cgm|cgz|cgm\.gz)$/i.test(url.pathname);
}

export function isMetafileType(type: string | null): boolean {
  return /^\s*image\/cgm\s*(;|$)/i.test(type ?? "");
}

/** The address at which the viewer page shows `metafile`, for a frame or a window of its own. */
export function inViewerPage(metafile: URL, viewerPage: URL): URL {
  const file = new URL(metafile);
  file.hash = "";
  const page = new URL(viewerPage);
  page.searchParams.set("src", file.href);
  page.hash = metafile.hash;
  return page;
}
