// A metafile that the page has got by its own means.

import { withoutFragment } from "../address.js";
import type { File as Named } from "../engine/engine.js";
import { type Bytes, bodyOf, copyOf } from "../read.js";

/** The content of a file, or the answer to the page's own request for it. */
export type Source = ArrayBuffer | ArrayBufferView | Blob | Response;

/** How `open` treats its source. */
export interface OpenOptions {
  /**
   * The file's address or name, with a fragment if wanted. Links and companion files are relative
   * to it, and S1000D modules know the figure by it. A `Response` or a `File` has its own.
   */
  url?: string | URL;
  /** S1000D modules, before those of the `s1000d` attribute. */
  s1000d?: readonly Source[];
}

/** @internal */
export interface Given {
  readonly iri: string;
  readonly metafile: Bytes;
  readonly modules: readonly Named[];
}

/** @internal The name of a source that has none. */
export const UNNAMED = "unnamed.cgm";

function nameOf(source: Source): string {
  if (source instanceof Response) return source.url;
  return source instanceof File ? encodeURIComponent(source.name) : "";
}

async function bytesOf(source: Source): Promise<Bytes> {
  if (source instanceof Response) return bodyOf(source, source.url || "the response");
  return source instanceof Blob ? new Uint8Array(await source.arrayBuffer()) : copyOf(source);
}

/** @internal */
export async function receive(
  awaited: Source | Promise<Source>,
  { url = "", s1000d = [] }: OpenOptions,
): Promise<Given> {
  const source = awaited instanceof Promise ? await awaited : awaited;
  const module = async (each: Source, index: number) => ({
    name: each instanceof File ? each.name : nameOf(each) || `module ${index + 1}`,
    bytes: await bytesOf(each),
  });
  const [metafile, modules] = await Promise.all([bytesOf(source), Promise.all(s1000d.map(module))]);
  const file = withoutFragment(String(url)) ? "" : nameOf(source) || UNNAMED;
  return { iri: file + String(url), metafile, modules };
}
