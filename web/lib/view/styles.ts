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
.surface { outline: 0; user-select: none; -webkit-user-select: none; }
.surface:focus-visible::after {
  content: ""; position: absolute; inset: 0; border: 2px solid var(--accent); border-radius: inherit;
}
.movable { touch-action: none; }
.pointing { cursor: pointer; }
.dragging { cursor: grabbing; }
canvas { transform-origin: 0 0; }
.outline { pointer-events: none; }
.halo {
  fill: none; stroke: var(--accent); stroke-width: 6px; stroke-opacity: .7;
  stroke-linecap: round; stroke-linejoin: round; vector-effect: non-scaling-stroke;
}
.pressed .halo { stroke-width: 9px; stroke-opacity: 1; }
.objects { position: absolute; width: 1px; height: 1px; overflow: clip; clip-path: inset(50%); }
button { all: unset; box-sizing: border-box; cursor: pointer; border-radius: 6px; }
button:hover, button[aria-expanded=true] { background: #1c243012; }
button:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
.toolbar, .layers, .menu { background: #fff; border-radius: 9px; box-shadow: var(--shadow); }
.toolbar {
  position: absolute; top: 10px; right: 10px; display: flex; padding: 3px;
  opacity: 0; transition: opacity .15s;
}
.frame:hover .toolbar, .toolbar:has(:focus-visible, [aria-expanded=true]) { opacity: 1; }
.toolbar:not(:has(button:not([hidden]))) { display: none; }
.toolbar button { display: grid; place-items: center; width: 30px; height: 30px; }
.toolbar svg {
  width: 18px; height: 18px; fill: none; stroke: currentColor; stroke-width: 1.5;
  stroke-linecap: round; stroke-linejoin: round;
}
.layers {
  position: absolute; top: 52px; right: 10px; max-width: calc(100% - 20px);
  max-height: calc(100% - 62px); overflow: auto; padding: 5px;
}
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
.menu button { display: block; width: 100%; padding: 6px 12px; }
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
@media (hover: none) { .toolbar { opacity: 1; } }
@media (prefers-reduced-motion) { .toolbar { transition: none; } }
@media print { .toolbar, .layers, .outline { display: none; } }
`;

let sheet: CSSStyleSheet | undefined;

/** A constructed sheet needs no `unsafe-inline` in the page's content security policy. */
export function styleSheet(): CSSStyleSheet {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(CSS_TEXT);
  }
  return sheet;
}
