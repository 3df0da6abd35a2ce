// Loading is written once, as a generator, and runs with or without waiting.

import { type Bytes, type Fetch, read, readSync } from "../read.js";

export type Steps<T> = Generator<Promise<unknown>, T, unknown>;

/** Work that has been started. It has failed if it gives an error, and it never rejects. */
export type Started<T> = T | Error | Promise<T | Error>;

export interface Pace {
  /** Starts `now` or `later`, whichever suits the pace. */
  start<T>(now: () => T, later: (signal: AbortSignal) => Promise<T>): Started<T>;
  /** Gives the browser a turn, so that long work is not one task. */
  turn(): Steps<void>;
}

const asError = (cause: unknown) => (cause instanceof Error ? cause : new Error(String(cause)));

export function* outcome<T>(started: Started<T>): Steps<T | Error> {
  return started instanceof Promise ? ((yield started) as T | Error) : started;
}

/** Like `outcome`, but it throws the error. */
export function* result<T>(started: Started<T>): Steps<T> {
  const value = yield* outcome(started);
  if (value instanceof Error) throw value;
  return value;
}

export function download(pace: Pace, url: URL, request?: Fetch): Started<Bytes> {
  return pace.start(
    () => readSync(url),
    (signal) => read(url, signal, request),
  );
}

let lastTurn = Promise.resolve();

/** Each caller gets a task of its own. Unlike timers, messages are not slowed in a hidden tab. */
function nextTurn(): Promise<void> {
  return (lastTurn = lastTurn.then(
    () =>
      new Promise((resolve) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => {
          port1.close();
          resolve();
        };
        port2.postMessage(undefined);
      }),
  ));
}

export function runSync<T>(work: (pace: Pace) => Steps<T>): T {
  const step = work({
    start(now) {
      try {
        return now();
      } catch (error) {
        return asError(error);
      }
    },
    *turn() {
      // The page waits.
    },
  }).next();
  if (!step.done) throw new Error("synchronous loading has met a promise");
  return step.value;
}

export async function run<T>(work: (pace: Pace) => Steps<T>, signal: AbortSignal): Promise<T> {
  const steps = work({
    start: (_, later) => later(signal).catch(asError),
    *turn() {
      yield nextTurn();
    },
  });
  let step = steps.next();
  while (!step.done) {
    const value = await step.value;
    step = signal.aborted ? steps.throw(signal.reason) : steps.next(value);
  }
  return step.value;
}

/** What is made once for a page, and shared by its viewers. A failure is tried again. */
export class Shared<T> {
  readonly #done = new Map<string, T>();
  readonly #pending = new Map<string, Promise<T>>();

  get(pace: Pace, key: string, now: () => T, later: () => Promise<T>): Started<T> {
    const keep = (value: T) => {
      if (!this.#done.has(key)) this.#done.set(key, value);
      return this.#done.get(key) ?? value;
    };
    const shared = () => {
      const pending =
        this.#pending.get(key) ??
        later()
          .then(keep)
          .finally(() => this.#pending.delete(key));
      this.#pending.set(key, pending);
      return pending;
    };
    return this.#done.get(key) ?? pace.start(() => keep(now()), shared);
  }
}
