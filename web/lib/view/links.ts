// Following a link (3.1.2.2, 3.2.2.3).

import {
  type Address,
  hasMetafileName,
  inViewerPage,
  isMetafileType,
  join,
  resolve,
} from "../address.js";
import { helpers } from "../engine/engine.js";
import type { Settings } from "../settings.js";

/** One `linkuri`. */
export interface Link {
  readonly uri: string;
  readonly title: string;
  /** The picture behaviour: `_blank`, `_self`, `_parent`, `_top`, `_replace`, a name, or empty. */
  readonly behavior: string;
}

interface Target {
  setSource(iri: string): void;
}

/** The viewer in which a link was chosen. */
export interface Origin {
  readonly file: URL;
  readonly settings: Settings;
  readonly viewer: Target;
  /** The viewer of the page that has this `name`, if there is one. */
  named(name: string): Target | undefined;
}

/** Schemes whose content is in the link itself, and so would run what the file's author wrote. */
const SCRIPT_SCHEMES = new Set(["javascript:", "data:", "vbscript:"]);
const DOCUMENT_NAME = /\.(x?html?|xml|pdf|png|jpe?g|gif|svg|txt)$/i;

/** A server may hand out metafiles under any name, so the page's own server is asked. */
async function servesMetafile(url: URL, { fetch: request = fetch }: Settings): Promise<boolean> {
  if (url.origin !== location.origin || DOCUMENT_NAME.test(url.pathname)) return false;
  const response = await request(url.href, { method: "HEAD" }).catch(() => undefined);
  return isMetafileType(response?.headers.get("content-type") ?? null);
}

function resolveLink(link: Link, base: URL): Address {
  // A dropped file has a blob: address, against which nothing relative resolves.
  if (/^\s*(#|$)/.test(link.uri)) return { file: base, fragment: link.uri.trim().slice(1) };
  return resolve(link.uri, base.protocol.startsWith("http") ? base : document.baseURI);
}

/** `newWindow` is the user's wish, by a modifier key or the middle button. */
export async function follow(link: Link, origin: Origin, newWindow: boolean): Promise<void> {
  const address = resolveLink(link, origin.file);
  const { file } = address;
  const same = file.href === origin.file.href;
  if (!same && SCRIPT_SCHEMES.has(file.protocol) && !origin.settings.scriptLinks) {
    throw new Error(`links to ${file.protocol} are not followed`);
  }
  const isMetafile = same || hasMetafileName(file) || (await servesMetafile(file, origin.settings));
  const inFragment = isMetafile ? helpers().fragmentBehavior(address.fragment) : undefined;
  const behavior = newWindow ? "_blank" : link.behavior || (inFragment ?? "_replace");
  const replaces = behavior.toLowerCase() === "_replace";
  const viewer = replaces ? origin.viewer : origin.named(behavior);
  if (isMetafile && viewer) {
    viewer.setSource(join(address));
    return;
  }
  const url = new URL(join(address));
  const destination = isMetafile ? inViewerPage(url, origin.settings.viewerPage) : url;
  const features = behavior.toLowerCase() === "_blank" ? "noopener" : "";
  window.open(destination, replaces ? "_self" : behavior, features);
}
