// A session's copy in the worker.
//
// The DOM is synchronous, so the page keeps its own session. It notes each change to that, and the
// worker repeats the changes before it draws.

import type { Assets } from "../assets.js";
import { WebCGMException } from "../dom/exception.js";
import type { Engine, Recipe, Session } from "../engine/engine.js";
import { Connection } from "./connection.js";
import { CHANGES, type Call, type Frame } from "./protocol.js";

/** A script may go on changing a figure that is off the screen, and so is never drawn. */
const MOST_CALLS = 2000;

export class Replica {
  /** How many changes there have been. */
  changes = 0;
  readonly #session: Session;
  /** Makes the copy. It holds the metafile's bytes, and is dropped once it has run. */
  #open: (() => readonly [Connection, id: number]) | undefined;
  #copy: readonly [Connection, id: number] | undefined;
  #calls: Call[] = [];

  constructor(engine: Engine, session: Session, recipe: Recipe, assets: Assets) {
    this.#session = session;
    this.#open = () => {
      const connection = Connection.acquire(assets.worker);
      return [connection, connection.open(engine, recipe)];
    };
    for (const method of CHANGES) this.#watch(method);
  }

  /** Undefined if there is no worker, or the copy was closed meanwhile. */
  async draw(frame: Frame): Promise<ImageBitmap | undefined> {
    const [connection, id = 0] = this.#update() ?? [];
    const answer = await connection?.ask({ type: "draw", id, frame });
    if (!answer || answer.type === "broken") return undefined;
    if (answer.type === "refused") throw new WebCGMException(answer.code, answer.message);
    if (this.#copy) for (const warning of answer.warnings) this.#session.warn(warning);
    return answer.image;
  }

  close(): void {
    const [connection, id = 0] = this.#copy ?? [];
    connection?.send({ type: "close", id });
    connection?.release();
    this.#copy = this.#open = undefined;
  }

  #watch(method: Call[0]): void {
    const change = this.#session[method].bind(this.#session) as (...values: unknown[]) => unknown;
    const noted = (...values: unknown[]) => {
      const result = change(...values);
      this.changes++;
      if (this.#calls.push([method, values]) > MOST_CALLS) this.#update();
      return result;
    };
    Object.assign(this.#session, { [method]: noted });
  }

  #update(): readonly [Connection, id: number] | undefined {
    const calls = this.#calls;
    this.#calls = [];
    if (!Connection.isPossible) this.close();
    this.#copy ??= this.#open?.();
    this.#open = undefined;
    if (calls.length > 0) this.#copy?.[0].send({ type: "change", id: this.#copy[1], calls });
    return this.#copy;
  }
}
