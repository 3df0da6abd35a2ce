// The package's own files, and where they are.

/** The files that the scripts load. Only `wasm` must be there. */
export interface Assets {
  /** The complete module. */
  readonly wasm: URL;
  readonly lean?: URL;
  /** The addresses of the faces that the lean module leaves out, by the names of their files. */
  readonly faces?: Readonly<Record<string, string>>;
  readonly worker?: URL;
}

/** own-assets.ts must spell out the same. A test holds both to the files in `fonts/`. */
const FACES = [
  ...["sans", "serif", "mono"].flatMap((family) =>
    ["regular", "bold", "italic", "bolditalic"].map((style) => `${family}-${style}.otf`),
  ),
  ...["symbol.otf", "cursive.otf", "fantasy.otf", "fallback-regular.ttf", "fallback-bold.ttf"],
];

/** Those of a copy of `dist/`. `base` is the folder, or a file in it. */
export function assetsAt(base: URL | string): Assets {
  return {
    wasm: new URL("webcgm.wasm", base),
    lean: new URL("webcgm-lean.wasm", base),
    faces: Object.fromEntries(FACES.map((name) => [name, new URL(`fonts/${name}`, base).href])),
    worker: new URL("webcgm-worker.js", base),
  };
}

/** The folder that `url` names, with or without a slash at its end. */
export function folderAt(url: URL): URL {
  return new URL(url.pathname.replace(/\/?$/, "/"), url);
}
