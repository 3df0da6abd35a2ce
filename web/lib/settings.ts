import type { Assets } from "./assets.js";
import type { Fetch } from "./read.js";

/** What a viewer needs besides its metafile. */
export interface Settings {
  readonly assets: Assets;
  /** The page that shows a metafile in a frame or a window of its own. */
  readonly viewerPage: URL;
  /** An ACI file (chapter 9). */
  readonly aci: URL | undefined;
  /** Font files, for the names and characters that the embedded fonts lack. */
  readonly fonts: readonly URL[];
  /** Changes to the limits for untrusted files, such as `memory-bytes=2G`. The last one holds. */
  readonly limits: string;
  /** Whether links to `javascript:` and `data:` are followed. */
  readonly scriptLinks: boolean;
  /** A pattern for callouts, or empty for the usual item numbers. */
  readonly callouts?: string | undefined;
  /** S1000D modules. */
  readonly s1000d?: readonly URL[];
  readonly fetch?: Fetch | undefined;
}

/** The URLs of an attribute that lists them with spaces between. */
export function urlList(text: string | null | undefined, base: URL | string): URL[] {
  return (text?.match(/\S+/g) ?? []).map((item) => new URL(item, base));
}
