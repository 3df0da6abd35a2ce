// The only module that knows the WebAssembly module and its generated glue.

import start, { initSync } from "#wasm";
import { read, readSync } from "./read.js";

export * as engine from "#wasm";
export type { Change, FontSet, Session } from "#wasm";

let memory: WebAssembly.Memory | undefined;
let starting: Promise<void> | undefined;

/** Downloads and compiles the module, once. A failure is tried again by the next call. */
export async function startEngine(url: URL): Promise<void> {
  if (memory) return;
  starting ??= read(url)
    .then(async (bytes) => {
      memory = (await start({ module_or_path: bytes })).memory;
    })
    .finally(() => {
      starting = undefined;
    });
  await starting;
}

/** The same, for pages that use the DOM in their next statement. */
export function startEngineSync(url: URL): void {
  memory ??= initSync({ module: readSync(url) }).memory;
}

/** The module gives records of three strings as one flat list. */
export function triples(fields: readonly string[]): [string, string, string][] {
  return Array.from({ length: fields.length / 3 }, (_, index) => {
    const [first = "", second = "", third = ""] = fields.slice(3 * index, 3 * index + 3);
    return [first, second, third];
  });
}

/** A frame that the module has drawn. It borrows the module's memory, so use it at once. */
export function frameAt(address: number, width: number, height: number): ImageData {
  if (!memory) throw new Error("the WebAssembly module has not started");
  return new ImageData(new Uint8ClampedArray(memory.buffer, address, width * height * 4), width);
}
