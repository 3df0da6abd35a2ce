// The settings of a page's elements.

import { type Assets, assetsAt, folderAt } from "./assets.js";
import { ownAssets } from "./own-assets.js";
import { type Settings, urlList } from "./settings.js";
import type { Strings } from "./strings.js";
import { presentViewers } from "./view/viewer.js";

/** Settings for every `<web-cgm>` of the page. Relative URLs are relative to the page. */
export interface Options {
  /** Where a copy of the package's `dist/` is, if not around its script. */
  assets?: string | URL;
  /** Where `webcgm.wasm` is. Without `assets`, it is then the only file that is loaded. */
  wasm?: string | URL;
  /** Where `viewer.html` is, if not beside the package's script. */
  viewerPage?: string | URL;
  /** An ACI file, for elements that have no `aci` attribute. */
  aci?: string | URL;
  /** Fallback fonts, after those of an element's `fonts` attribute. */
  fonts?: readonly (string | URL)[];
  /**
   * Changes to the limits, such as `memory-bytes=2G`. An element's `limits` attribute comes after.
   */
  limits?: string;
  /**
   * Makes the requests for all but the package's own files. A metafile's links can name any URL.
   */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** The viewer's words in another language. */
  strings?: Partial<Strings>;
}

/** Not a literal in `new URL`, which bundlers would take for an asset to process. */
const VIEWER_PAGE = "viewer.html";

const options: Options = {};
let own: Assets | undefined;

/** Applies to the metafiles that are opened from now on. New `strings` apply at once. */
export function configure(changes: Options): void {
  Object.assign(options, changes);
  if (changes.strings) for (const viewer of presentViewers()) viewer.configure();
}

/** React 18 writes a boolean as text. */
function isSet(element: Element, name: string): boolean {
  return (element.getAttribute(name) ?? "false") !== "false";
}

/** @internal */
export function settingsOf(element: Element): Settings {
  const inPage = (url: string | URL) => new URL(url, element.baseURI);
  const list = (name: string) => urlList(element.getAttribute(name), element.baseURI);
  const aci = element.getAttribute("aci") ?? options.aci;
  const folder = options.assets === undefined ? undefined : folderAt(inPage(options.assets));
  const all = folder && assetsAt(folder);
  return {
    assets: options.wasm ? { ...all, wasm: inPage(options.wasm) } : (all ?? (own ??= ownAssets())),
    viewerPage: options.viewerPage
      ? inPage(options.viewerPage)
      : new URL(VIEWER_PAGE, folder ?? import.meta.url),
    aci: aci ? inPage(aci) : undefined,
    fonts: [...list("fonts"), ...(options.fonts ?? []).map(inPage)],
    limits: `${options.limits ?? ""} ${element.getAttribute("limits") ?? ""}`,
    scriptLinks: isSet(element, "allow-script-links"),
    callouts:
      element.getAttribute("callout-pattern") ?? (isSet(element, "callouts") ? "" : undefined),
    s1000d: list("s1000d"),
    fetch: options.fetch,
  };
}

/** @internal */
export function configuredStrings(): Partial<Strings> {
  return options.strings ?? {};
}
