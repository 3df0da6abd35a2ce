// The files beside the package's module.

import type { Assets } from "./assets.js";

/** Each address is spelled out, because that is what makes a bundler copy the file. */
export function ownAssets(): Assets {
  return {
    wasm: new URL("./webcgm.wasm", import.meta.url),
    lean: new URL("./webcgm-lean.wasm", import.meta.url),
    worker: new URL("./webcgm-worker.js", import.meta.url),
    faces: {
      "cursive.otf": new URL("./fonts/cursive.otf", import.meta.url).href,
      "fallback-bold.ttf": new URL("./fonts/fallback-bold.ttf", import.meta.url).href,
      "fallback-regular.ttf": new URL("./fonts/fallback-regular.ttf", import.meta.url).href,
      "fantasy.otf": new URL("./fonts/fantasy.otf", import.meta.url).href,
      "mono-bold.otf": new URL("./fonts/mono-bold.otf", import.meta.url).href,
      "mono-bolditalic.otf": new URL("./fonts/mono-bolditalic.otf", import.meta.url).href,
      "mono-italic.otf": new URL("./fonts/mono-italic.otf", import.meta.url).href,
      "mono-regular.otf": new URL("./fonts/mono-regular.otf", import.meta.url).href,
      "sans-bold.otf": new URL("./fonts/sans-bold.otf", import.meta.url).href,
      "sans-bolditalic.otf": new URL("./fonts/sans-bolditalic.otf", import.meta.url).href,
      "sans-italic.otf": new URL("./fonts/sans-italic.otf", import.meta.url).href,
      "serif-bold.otf": new URL("./fonts/serif-bold.otf", import.meta.url).href,
      "serif-bolditalic.otf": new URL("./fonts/serif-bolditalic.otf", import.meta.url).href,
      "serif-italic.otf": new URL("./fonts/serif-italic.otf", import.meta.url).href,
      "serif-regular.otf": new URL("./fonts/serif-regular.otf", import.meta.url).href,
      "symbol.otf": new URL("./fonts/symbol.otf", import.meta.url).href,
    },
  };
}
