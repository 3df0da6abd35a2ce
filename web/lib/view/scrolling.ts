// Sharing the wheel and swipes with the page, so that a figure never traps its scrolling.

import type { Screen } from "./screen.js";

function parentOf(node: Node): Node | null | undefined {
  if (node instanceof ShadowRoot) return node.host;
  if (node.nodeType === Node.DOCUMENT_NODE) return (node as Document).defaultView?.frameElement;
  return (node as Element).assignedSlot ?? node.parentNode;
}

/** Whether the user can scroll anything around `element` up or down. */
function isInScroller(element: Element): boolean {
  for (let node: Node | null | undefined = element; node; node = parentOf(node)) {
    // Of a page of another origin around this one, nothing is known.
    const view = (node as Partial<Document>).defaultView;
    if (view && view !== view.parent && !view.frameElement) return true;
    if (node.nodeType !== Node.ELEMENT_NODE) continue;
    const box = node as Element;
    if (box.matches(":fullscreen")) return false;
    if (box.scrollHeight <= box.clientHeight + 1) continue;
    const isRoot = box === box.ownerDocument.scrollingElement;
    const { overflowY } = getComputedStyle(box);
    if (["auto", "scroll"].includes(overflowY) || (isRoot && overflowY === "visible")) return true;
  }
  return false;
}

/** Whether the wheel alone zooms. With Control it always does. `mode` is the `wheel` parameter. */
export function wheelZooms(mode: string, screen: Screen, surface: Element): boolean {
  if (mode === "ctrl") return false;
  // A figure that a fragment has magnified lets a reader who has not touched it scroll past.
  const isInUse = screen.hasMoved || surface.matches(":focus-within");
  return mode === "zoom" || (screen.isZoomed && isInUse) || !isInScroller(surface);
}

/** The CSS `touch-action`: a swipe that cannot move the picture scrolls the page. */
export function touchAction(screen: Screen): string {
  if (!screen.movable) return "";
  const axis = (name: string, x: number, y: number, start: string, end: string) => {
    const [toStart, toEnd] = [screen.canPan({ x, y }), screen.canPan({ x: -x, y: -y })];
    if (toStart === toEnd) return toStart ? [] : [`pan-${name}`];
    const direction = `pan-${toStart ? end : start}`;
    return CSS.supports("touch-action", direction) ? [direction] : [];
  };
  // A drag that starts along a side would otherwise be lost, though the picture could move.
  const vertical = axis("y", 0, 1, "up", "down");
  const horizontal = screen.isZoomed ? [] : axis("x", 1, 0, "left", "right");
  return [...horizontal, ...vertical].join(" ") || "none";
}
