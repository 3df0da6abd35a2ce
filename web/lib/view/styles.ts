const CSS_TEXT = `
:host { display: block; position: relative; min-height: 1px; aspect-ratio: 4 / 3; }
:host([hidden]), [hidden] { display: none !important; }
* { box-sizing: border-box; }
.frame {
  all: initial; position: absolute; inset: 0; overflow: clip; border-radius: inherit;
  visibility: inherit; color: #1c2430; font: 13px/1.4 system-ui, sans-serif;
  --accent: var(--webcgm-accent, #0b6bcb);
  --shadow: 0 0 0 1px #1c24301f, 0 2px 10px #1c243026;
}
.surface, canvas, .outline { position: absolute; inset: 0; width: 100%; height: 100%; }
.surface { isolation: isolate; outline: 0; user-select: none; -webkit-user-select: none; }
.surface:focus-visible::after {
  content: ""; position: absolute; inset: 0; border: 2px solid var(--accent); border-radius: inherit;
}
.pointing { cursor: pointer; }
.dragging { cursor: grabbing; }
canvas { transform-origin: 0 0; }
.overview { z-index: -1; }
.frame:fullscreen { position: fixed; background: var(--webcgm-backdrop, #fff); }
.swatch {
  position: absolute; color: var(--webcgm-highlight, #f00); transition: color 1ms;
  forced-color-adjust: none;
}
.paper { display: none; position: absolute; inset: 0; }
.paper > * { display: block; width: 100%; height: 100%; object-fit: contain; }
.hotspots {
  fill: var(--accent); fill-opacity: .14; stroke: var(--accent); stroke-width: 1.5px;
  stroke-linejoin: round; vector-effect: non-scaling-stroke;
}
.matches { fill: #ffd400; fill-opacity: .3; }
.current { fill: none; stroke: #e05a00; stroke-width: 2px; }
.outline { pointer-events: none; }
.halo {
  fill: none; stroke: var(--accent); stroke-width: 6px; stroke-opacity: .7;
  stroke-linecap: round; stroke-linejoin: round; vector-effect: non-scaling-stroke;
}
.pressed .halo { stroke-width: 9px; stroke-opacity: 1; }
.objects { position: absolute; width: 1px; height: 1px; overflow: clip; clip-path: inset(50%); scroll-margin: 48px; }
.objects button { position: absolute; width: 1px; height: 1px; }
button { all: unset; box-sizing: border-box; cursor: pointer; border-radius: 6px; }
button:hover, button[aria-expanded=true] { background: #1c243012; }
button:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
button[aria-pressed=true] { color: var(--accent); background: #1c243012; }
button:disabled { opacity: .35; cursor: default; }
.toolbar, .panel, .menu { background: #fff; border-radius: 9px; box-shadow: var(--shadow); }
.controls {
  position: absolute; inset: 8px; display: flex; flex-direction: column; align-items: end; gap: 6px;
  pointer-events: none; direction: ltr;
}
.controls[data-place^=bottom] { flex-direction: column-reverse; }
.controls[data-place$=left] { align-items: start; }
.toolbar, .panel { max-width: 100%; pointer-events: auto; }
.toolbar { display: flex; flex-wrap: wrap; padding: 3px; opacity: 0; transition: opacity .2s; }
.toolbar:is(.awake, :has(:focus-visible, [aria-expanded=true])) { opacity: 1; }
.icon { display: grid; place-items: center; flex: none; width: 30px; height: 30px; }
.icon svg {
  width: 18px; height: 18px; fill: none; stroke: currentColor; stroke-width: 1.5;
  stroke-linecap: round; stroke-linejoin: round;
}
.icon.handle {
  display: none; position: absolute; margin: -8px; width: 32px; height: 32px; opacity: .55;
  pointer-events: auto;
}
.handle svg { stroke-width: 3; filter: drop-shadow(0 0 1px #fff); }
.panel { min-height: 0; overflow: auto; padding: 4px; }
.panel p { max-width: 24em; margin: 6px 12px; color: #b3261e; }
.search { display: flex; flex: none; align-items: center; gap: 2px; }
.search input {
  width: 11em; min-width: 0; height: 30px; padding: 0 8px; border: 1px solid #1c243040;
  border-radius: 6px; background: #fff; color: inherit; font: inherit; outline-color: var(--accent);
}
.search span { min-width: 4.5em; padding: 0 6px; color: #566173; text-align: center; white-space: nowrap; }
.layers label { display: flex; gap: 8px; align-items: center; padding: 5px 10px 5px 6px; }
.layers input { margin: 0; accent-color: var(--accent); }
[popover] {
  position: fixed; inset: auto; margin: 0; border: 0; max-width: min(28em, 100vw - 8px);
  max-height: calc(100vh - 8px); overflow-wrap: anywhere;
}
.tip {
  padding: 4px 9px; border-radius: 6px; background: #1c2430; color: #fff;
  white-space: pre-line; pointer-events: none; overflow: hidden;
}
.menu { padding: 4px; color: inherit; }
.menu button, .formats button { display: block; width: 100%; padding: 6px 12px; }
.message {
  position: absolute; inset: 0; display: grid; place-content: center; gap: 4px; padding: 20px;
  overflow: auto; background: #f6f7f9; color: #566173; text-align: center; overflow-wrap: anywhere;
}
.message strong { color: #b3261e; font-size: 14px; }
.frame[aria-busy=true]::after {
  content: ""; position: absolute; inset: calc(50% - 14px); border-radius: 50%;
  border: 3px solid #1c24301f; border-top-color: var(--accent);
  opacity: 0; animation: spin .9s .3s linear infinite;
}
@keyframes spin { from { opacity: 1; } to { opacity: 1; rotate: 1turn; } }
@media (hover: hover) { .toolbar:hover { opacity: 1; } }
@media (hover: none) {
  .toolbar:not([hidden], .awake, :has(:focus-visible, [aria-expanded=true])) + .handle { display: grid; }
}
@media (any-pointer: coarse) {
  .toolbar:not(.awake, :has(:focus-visible, [aria-expanded=true])) { pointer-events: none; }
}
@media (pointer: coarse) {
  .icon { width: 38px; height: 38px; }
  .search input { font-size: 16px; }
}
@media (max-width: 600px) {
  .controls:has(> .search:not([hidden])) { flex-direction: row-reverse; align-items: start; }
  .controls[data-place^=bottom]:has(> .search:not([hidden])) { align-items: end; }
  .toolbar:has(~ .search:not([hidden])) .icon:not([part~=search]) { display: none; }
  .search, .search input { flex: 1; min-width: 0; padding-block: 3px; }
}
@media (prefers-reduced-motion) { .toolbar { transition: none; } }
@media print {
  :host { break-inside: avoid !important; max-height: 100vh !important; max-width: 100%; }
  .controls, .outline, [popover], .frame::after, .surface:has(~ .paper > *) { display: none; }
  .paper { display: block; }
}
`;

const sheets = new WeakMap<Document, CSSStyleSheet>();

/** A constructed sheet needs no `unsafe-inline` in the page's content security policy. */
export function styleSheet(document: Document): CSSStyleSheet {
  let sheet = sheets.get(document);
  if (!sheet) {
    sheets.set(document, (sheet = new (document.defaultView ?? window).CSSStyleSheet()));
    sheet.replaceSync(CSS_TEXT);
  }
  return sheet;
}
