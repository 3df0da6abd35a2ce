// Zoom and pan from the keyboard.

import type { Point } from "./html.js";
import type { Screen } from "./screen.js";

const ZOOM_STEP = Math.SQRT2;
/** An arrow key moves the view by this part of the viewer. */
const PAN_STEP = 1 / 8;
const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: 1, y: 0 },
  ArrowRight: { x: -1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

/** One step in or out, about the middle of the viewer. */
export function zoomStep(screen: Screen, direction: 1 | -1): void {
  screen.zoom(screen.middle, ZOOM_STEP ** direction);
}

export function moveByKey(screen: Screen, event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const arrow = ARROWS[event.key];
  if (arrow) {
    const step = PAN_STEP * 2 * Math.min(screen.middle.x, screen.middle.y);
    // Where the picture cannot move, the key scrolls the page.
    if (!screen.pan({ x: arrow.x * step, y: arrow.y * step })) return;
  } else if (event.key === "+" || event.key === "=") zoomStep(screen, 1);
  else if (event.key === "-") zoomStep(screen, -1);
  else if (event.key === "0" || event.key === "Home") screen.fit();
  else return;
  event.preventDefault();
}
