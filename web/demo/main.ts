// The demo: a viewer beside a parts list, each of which highlights in the other.

import { WebCGMElement, bindParts } from "webcgm";
import { type Sheet, dropped, sorted } from "./files.js";
import { type Row, rowsOf } from "./parts.js";

function find<T extends Element>(
  selector: string,
  type: new () => T,
  root: ParentNode = document,
): T {
  const element = root.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`the page has no ${selector}`);
}

function create(tag: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

const part = (selector: string, root?: ParentNode) => find(selector, HTMLElement, root);
const viewer = find("web-cgm", WebCGMElement);
const binding = bindParts(viewer, part("#parts"));
let fileName = "sample.cgm";

function elementFor(row: Row): Node {
  const fragment = document.importNode(find("#part", HTMLTemplateElement).content, true);
  const button = part("button", fragment);
  button.dataset.item = row.item;
  for (const field of ["number", "title", "code", "quantity"] as const)
    part(`.${field}`, button).textContent = row[field];
  return fragment;
}

function showWarnings(warnings: string[]): void {
  part("#warnings").hidden = warnings.length === 0;
  part("#warnings summary").textContent =
    warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`;
  part("#warnings ul").replaceChildren(...warnings.map((text) => create("li", text)));
}

function describe(): void {
  const [{ picture }, rows] = [viewer, rowsOf(viewer)];
  part("#parts").replaceChildren(...rows.map(elementFor));
  part("#empty").hidden = !picture || rows.length > 0;
  const facts = picture
    ? [
        `${picture.width.toFixed()} × ${picture.height.toFixed()} mm`,
        `CGM version ${viewer.getWebCGMDocument().metafileVersion}`,
      ]
    : [];
  part("#facts").textContent = [fileName, ...facts].join(" · ");
  showWarnings(viewer.warnings);
}

async function show({ file, modules }: Sheet, button?: Element): Promise<void> {
  fileName = file.name;
  for (const each of part("#figures").querySelectorAll("button"))
    each.ariaCurrent = String(each === button);
  viewer.toggleAttribute("callouts", modules.length > 0);
  // The viewer shows why a file cannot be opened.
  await viewer.open(file, { s1000d: modules }).catch(() => undefined);
}

function buttonFor(sheet: Sheet): HTMLElement {
  const button = create(
    "button",
    sheet.file.name,
    sheet.hasCatalogue ? create("small", "Parts catalogue") : "",
  );
  button.addEventListener("click", () => void show(sheet, button));
  return button;
}

async function open(files: Promise<File[]> | File[]): Promise<void> {
  try {
    const { sheets, companions } = await sorted(await files);
    const first = sheets.find((sheet) => sheet.hasCatalogue) ?? sheets[0];
    if (first) {
      const buttons = sheets.map(buttonFor);
      part("#figures").replaceChildren(...buttons.map((button) => create("li", button)));
      part("nav").hidden = sheets.length < 2;
      await show(first, buttons[sheets.indexOf(first)]);
    } else if (companions.length === 0) showWarnings(["There is no metafile among these files."]);
    // Among several figures, nothing says which a companion file belongs to.
    if (sheets.length > 1 || companions.length === 0) return;
    for (const companion of companions) await viewer.applyCompanion(companion);
    describe();
  } catch (error) {
    showWarnings([String(error)]);
  }
}

viewer.addEventListener("load", describe);
viewer.addEventListener("error", describe);
// Some warnings arise only as the picture is drawn.
viewer.addEventListener("draw", () => showWarnings(viewer.warnings));
part("#reset").addEventListener("click", () => {
  binding.selected = null;
  viewer.fit();
});

const chooser = find("#file", HTMLInputElement);
chooser.addEventListener("change", () => void open([...(chooser.files ?? [])]));
for (const type of ["dragover", "dragleave", "drop"] as const) {
  addEventListener(type, (event) => {
    event.preventDefault();
    part("#drop").hidden = type !== "dragover";
    if (type === "drop" && event.dataTransfer) void open(dropped(event.dataTransfer));
  });
}
