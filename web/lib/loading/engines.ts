// Opening a metafile in the lean module if that will do, and otherwise in the complete one.

import type { Assets } from "../assets.js";
import { Engine, type Recipe, type Session } from "../engine/engine.js";
import type { Needs } from "../engine/host.js";
import { type Bytes, type Fetch, read, readSync } from "../read.js";
import { type Pace, Shared, type Started, type Steps, outcome, result } from "./pace.js";

export interface Opened {
  readonly engine: Engine;
  readonly session: Session;
  /** The characters that no font has, and that the browser's may have. */
  readonly missing: string;
}

const engines = new Shared<Engine>();
const files = new Shared<Bytes>();
/** The complete modules that have started. The lean one then saves nothing. */
const started = new Set<string>();

/** A file that many figures use, such as a font. */
export function sharedFile(pace: Pace, url: URL, request?: Fetch): Started<Bytes> {
  return files.get(
    pace,
    url.href,
    () => readSync(url),
    () => read(url, null, request),
  );
}

function startModule(pace: Pace, url: URL, assets: Assets): Started<Engine> {
  const faces = { urls: assets.faces ?? {}, bytes: new Map<string, Bytes>() };
  return engines.get(
    pace,
    url.href,
    () => Engine.startSync(new WebAssembly.Module(readSync(url)), faces),
    async () => Engine.start(await WebAssembly.compile(await read(url)), faces),
  );
}

function leanModule({ lean, wasm }: Assets): URL | undefined {
  return started.has(wasm.href) ? undefined : lean;
}

function* startComplete(pace: Pace, assets: Assets): Steps<Engine> {
  const engine = yield* result(startModule(pace, assets.wasm, assets));
  started.add(assets.wasm.href);
  return engine;
}

/** The module to try first, and whether it is the lean one. */
export function* firstEngine(pace: Pace, assets: Assets): Steps<[Engine, boolean]> {
  const url = leanModule(assets);
  const lean = url && (yield* outcome(startModule(pace, url, assets)));
  return lean instanceof Engine ? [lean, true] : [yield* startComplete(pace, assets), false];
}

function openIn(engine: Engine, recipe: Recipe): Opened {
  const session = engine.open(recipe);
  try {
    return { engine, session, missing: session.missingCharacters() };
  } catch {
    // Text that is over a limit fails again when it is drawn, and is reported then.
    return { engine, session, missing: "" };
  }
}

/** Tries until the module has the faces that it asks for. Undefined if it cannot serve. */
function* openLean(pace: Pace, engine: Engine, recipe: Recipe): Steps<Opened | undefined> {
  const { urls, bytes } = engine.host.faces;
  for (;;) {
    yield* pace.turn();
    const needs: Needs = { faces: new Set(), complete: false };
    try {
      const opened = engine.host.trial(needs, () => openIn(engine, recipe));
      if (!needs.complete && needs.faces.size === 0) return opened;
      opened.session.free();
    } catch (error) {
      if (!needs.complete) throw error;
    }
    if (needs.complete || [...needs.faces].some((name) => !urls[name])) return undefined;
    const downloads = [...needs.faces].map(
      (name) => [name, sharedFile(pace, new URL(urls[name] ?? ""))] as const,
    );
    for (const [name, download] of downloads) {
      const face = yield* outcome(download);
      if (face instanceof Error || !isFont(face)) return undefined;
      bytes.set(name, face);
    }
  }
}

/** Some servers answer with a page of their own for any file that they lack. */
function isFont(bytes: Bytes): boolean {
  return ["OTTO", "\0\x01\0\0"].includes(String.fromCharCode(...bytes.subarray(0, 4)));
}

export function* openSession(pace: Pace, assets: Assets, recipe: Recipe): Steps<Opened> {
  const [first, isLean] = yield* firstEngine(pace, assets);
  const opened = isLean ? yield* openLean(pace, first, recipe) : undefined;
  if (opened) return opened;
  const complete = yield* startComplete(pace, assets);
  yield* pace.turn();
  return openIn(complete, recipe);
}
