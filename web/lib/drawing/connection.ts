// The page's one worker, which lives while any figure uses it.

import type { Engine, Recipe } from "../engine/engine.js";
import { fontsKey } from "../engine/engine.js";
import type { Answer, Request } from "./protocol.js";

/** The text of `webcgm-worker.js`, which the build fills in. */
declare const WORKER_SOURCE: string;

/** A page that shows one figure after another keeps its worker. */
const IDLE_MS = 2000;

let current: Connection | undefined;
/** Once a worker has failed, the page draws for itself. */
let hasFailed = false;

/** Undefined if the script is missing, or the page's policy forbids it. */
function startWorker(url: string): Promise<Worker | undefined> {
  return new Promise<Worker | undefined>((resolve) => {
    const worker = new Worker(url, { name: "webcgm" });
    worker.onmessage = () => resolve(worker);
    worker.onerror = (event) => {
      event.preventDefault();
      resolve(undefined);
    };
  }).catch(() => undefined);
}

/** The file comes first, since a strict policy allows only that. */
async function anyWorker(file: URL | undefined): Promise<Worker | undefined> {
  const worker = file?.origin === location.origin ? await startWorker(file.href) : undefined;
  if (worker) return worker;
  const url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  return startWorker(url).finally(() => URL.revokeObjectURL(url));
}

export class Connection {
  readonly #worker: Promise<Worker | undefined>;
  readonly #waiting: ((answer: Answer) => void)[] = [];
  /** For each module that the worker has, its number and the fonts that it has been sent. */
  readonly #engines = new Map<Engine, { id: number; sent: Set<string> }>();
  #opened = 0;
  #users = 0;
  #idle = 0;

  private constructor(file: URL | undefined) {
    this.#worker = anyWorker(file).then((worker) => {
      if (!worker) this.#fail();
      else {
        worker.onmessage = ({ data }: MessageEvent<Answer>) =>
          data.type === "broken" ? this.#fail() : this.#waiting.shift()?.(data);
        worker.onerror = worker.onmessageerror = () => this.#fail();
      }
      return worker;
    });
  }

  static get isPossible(): boolean {
    return !hasFailed;
  }

  /** Starts the worker unless it runs. Call `release` when it is no longer needed. */
  static acquire(file: URL | undefined): Connection {
    current ??= new Connection(file);
    current.#users++;
    clearTimeout(current.#idle);
    return current;
  }

  release(): void {
    if (--this.#users > 0) return;
    // A picture that takes very long to draw must not hold up the next one.
    if (this.#waiting.length > 0) this.#end();
    else this.#idle = window.setTimeout(() => this.#end(), IDLE_MS);
  }

  /** Makes a session in the worker, and gives its number. */
  open(engine: Engine, recipe: Recipe): number {
    let known = this.#engines.get(engine);
    if (!known) {
      this.#engines.set(engine, (known = { id: this.#engines.size, sent: new Set() }));
      const faces = { urls: engine.host.faces.urls, bytes: new Map() };
      this.send({ type: "start", engine: known.id, module: engine.module, faces });
    }
    const { sent } = known;
    const isNew = (key: string) => !sent.has(key) && sent.add(key).size > 0;
    const faces = new Map([...engine.host.faces.bytes].filter(([name]) => isNew(name)));
    const fonts = isNew(fontsKey(recipe.fonts))
      ? recipe.fonts
      : recipe.fonts.map(({ name }) => ({ name, bytes: new Uint8Array() }));
    const id = this.#opened++;
    this.send({ type: "open", id, engine: known.id, recipe: { ...recipe, fonts }, faces });
    return id;
  }

  send(request: Request): void {
    this.#worker.then((worker) => worker?.postMessage(request)).catch(() => this.#fail());
  }

  ask(request: Request): Promise<Answer> {
    this.send(request);
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  #fail(): void {
    hasFailed = true;
    this.#end();
  }

  #end(): void {
    if (current === this) current = undefined;
    void this.#worker.then((worker) => worker?.terminate());
    for (const resolve of this.#waiting.splice(0)) resolve({ type: "broken" });
  }
}
