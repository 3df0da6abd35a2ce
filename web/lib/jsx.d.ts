// `<web-cgm>` in React's JSX.

/* eslint-disable @typescript-eslint/ban-ts-comment, @typescript-eslint/no-redundant-type-constituents --
   The names are React's. In a project without it they are unknown, and this file has no effect. */

import type { WebCGMAttributes } from "./attributes.js";
import type { WebCGMElement, WebCGMElementEventMap } from "./element.js";

/** React 19 listens for the event that follows `on`, in that letter case. */
type Handlers = {
  [Type in "load" | "error" | "link" | "view" | "draw" as `on${Type}`]?: (
    event: WebCGMElementEventMap[Type],
  ) => void;
};

// @ts-ignore
declare module "react" {
  interface WebCGMElements {
    // @ts-ignore
    "web-cgm": DetailedHTMLProps<HTMLAttributes<WebCGMElement>, WebCGMElement> &
      WebCGMAttributes &
      Handlers;
  }

  namespace JSX {
    // It is inherited, so that a project's own declaration of the element takes its place.
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type
    interface IntrinsicElements extends WebCGMElements {}
  }
}

export {};
