// The demo: a viewer beside a parts list, each of which highlights in the other.

import { type WebCGMAppStructure, WebCGMElement } from "webcgm";
import { type Part, partsOf } from "./parts.js";

function find<T extends Element>(
  selector: string,
  type: new () => T,
  root: ParentNode = document,
): T {
  const element = root.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`the page has no ${selector}`);
}

const part = (selector: string, root?: ParentNode) => find(selector, HTMLElement, root);
const viewer = find("web-cgm", WebCGMElement);
const metafile = viewer.getWebCGMDocument();
const rows = new Map<Part, HTMLElement>();
let selected: Part | undefined;
let fileName = "sample.cgm";

function partWith(object: WebCGMAppStructure | null): Part | undefined {
  return [...rows.keys()].find((each) => object && each.objects.includes(object));
}

/** Highlights the selected part, and the one that is pointed at in the list. */
function highlight(pointed?: Part): void {
  viewer.picture?.highlight([...(selected?.objects ?? []), ...(pointed?.objects ?? [])], "new");
}

function select(chosen: Part | undefined): void {
  selected = chosen;
  for (const [each, row] of rows) row.ariaPressed = String(each === chosen);
  if (chosen) rows.get(chosen)?.scrollIntoView({ block: "nearest" });
  highlight();
}

function point(pointed: Part | undefined): void {
  for (const [each, row] of rows) row.classList.toggle("pointed", each === pointed);
}

function rowFor(item: Part): Node {
  const fragment = document.importNode(find("#part", HTMLTemplateElement).content, true);
  const row = part("button", fragment);
  for (const field of ["number", "title", "code"] as const)
    part(`.${field}`, row).textContent = item[field];
  row.addEventListener("click", () => select(selected === item ? undefined : item));
  row.addEventListener("pointerenter", () => highlight(item));
  row.addEventListener("pointerleave", () => highlight());
  rows.set(item, row);
  return fragment;
}

function showWarnings(warnings: string[]): void {
  part("#warnings").hidden = warnings.length === 0;
  part("#warnings summary").textContent =
    warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`;
  part("#warnings ul").replaceChildren(
    ...warnings.map((textContent) => Object.assign(document.createElement("li"), { textContent })),
  );
}

function describe(): void {
  const picture = viewer.picture;
  rows.clear();
  selected = undefined;
  part("#parts").replaceChildren(...(picture ? partsOf(picture).map(rowFor) : []));
  part("#empty").hidden = !picture || rows.size > 0;
  const facts = picture
    ? [
        `${picture.width.toFixed()} × ${picture.height.toFixed()} mm`,
        `CGM version ${metafile.metafileVersion}`,
      ]
    : [];
  part("#facts").textContent = [fileName, ...facts].join(" · ");
  // Some warnings arise only as the picture is drawn.
  requestAnimationFrame(() => showWarnings(viewer.warnings));
}

async function open(files: File[]): Promise<void> {
  const companions = files.filter((file) => /\.(xml|xcf)$/i.test(file.name));
  const picture = files.find((file) => !companions.includes(file));
  if (picture) {
    URL.revokeObjectURL(viewer.src);
    fileName = picture.name;
    viewer.src = URL.createObjectURL(picture);
  }
  try {
    for (const companion of companions) await viewer.applyCompanion(companion);
    if (companions.length > 0) describe();
  } catch (error) {
    showWarnings([String(error)]);
  }
}

viewer.addEventListener("load", describe);
viewer.addEventListener("error", describe);
metafile.addEventListener("click", ({ target }) => select(partWith(target)));
metafile.addEventListener("mouseover", ({ target }) => point(partWith(target)));
metafile.addEventListener("mouseout", () => point(undefined));
part("#reset").addEventListener("click", () => {
  select(undefined);
  viewer.fit();
});

const chooser = find("#file", HTMLInputElement);
chooser.addEventListener("change", () => void open([...(chooser.files ?? [])]));
for (const type of ["dragover", "dragleave", "drop"] as const) {
  addEventListener(type, (event) => {
    event.preventDefault();
    part("#drop").hidden = type !== "dragover";
    if (type === "drop") void open([...(event.dataTransfer?.files ?? [])]);
  });
}
