// The figure as a PNG or an SVG file.

import type { Figure } from "../dom/figure.js";
import { type ImageOptions, render } from "../dom/look.js";
import type { Bytes } from "../read.js";
import { html } from "./html.js";

export type Format = "png" | "svg";

/** The longer side of a saved PNG, in pixels. */
const SIDE = 2400;
/** The browser needs the address until its download has started. */
const DOWNLOAD_MS = 60_000;

export function fileOf(figure: Figure, format: Format, options: ImageOptions): Blob {
  const content = render(figure, options, (session, look) =>
    format === "png" ? (session.png(look) as Bytes) : session.svg(look),
  );
  return new Blob([content], { type: format === "png" ? "image/png" : "image/svg+xml" });
}

/** The last part of an address. */
export function nameIn(iri: string): string {
  const name = iri.startsWith("blob:")
    ? ""
    : (/[^/]*$/.exec(iri.split(/[?#]/, 1).join())?.[0] ?? "");
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** Hands the file to the user, under the name of the metafile at `iri`. */
export function save(figure: Figure, format: Format, iri: string): void {
  const { width, height } = figure.picture;
  const size = width > height ? { width: SIDE } : { height: SIDE };
  const href = URL.createObjectURL(fileOf(figure, format, format === "png" ? size : {}));
  const stem = nameIn(iri).replace(/\.(cgm|cgz|cgm\.gz)$/i, "") || "figure";
  html("a", { href, download: `${stem}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}
