// The viewer's own words.

/** What the viewer shows and what screen readers say. Words in braces are filled in. */
export interface Strings {
  illustration: string;
  toolbar: string;
  showToolbar: string;
  zoomIn: string;
  zoomOut: string;
  fit: string;
  search: string;
  previousMatch: string;
  nextMatch: string;
  /** With `{index}` and `{count}`. */
  matches: string;
  noMatches: string;
  hotspots: string;
  layers: string;
  unnamedLayer: string;
  save: string;
  savePng: string;
  saveSvg: string;
  fullScreen: string;
  links: string;
  /** With `{name}`. */
  cannotShow: string;
  /** The name of a file that has none. */
  unnamedFile: string;
}

/** @internal */
export const ENGLISH: Strings = {
  illustration: "illustration",
  toolbar: "View",
  showToolbar: "Tools",
  zoomIn: "Zoom in",
  zoomOut: "Zoom out",
  fit: "Fit",
  search: "Search",
  previousMatch: "Previous match",
  nextMatch: "Next match",
  matches: "{index} of {count}",
  noMatches: "Not found",
  hotspots: "Show all hotspots",
  layers: "Layers",
  unnamedLayer: "Unnamed layer",
  save: "Save",
  savePng: "Save as PNG",
  saveSvg: "Save as SVG",
  fullScreen: "Full screen",
  links: "Links",
  cannotShow: "{name} cannot be shown",
  unnamedFile: "The file",
};

/** @internal */
export function filled(text: string, values: Partial<Record<string, string | number>>): string {
  return text.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));
}
