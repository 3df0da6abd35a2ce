// An instance of a WebAssembly module. This is the only file that knows the generated glue.

import { glue } from "#glue";
import type * as Api from "#wasm";
import { messageOf, raising } from "../dom/exception.js";
import type { Bytes } from "../read.js";
import { type Faces, Host } from "./host.js";

export type { Change, Look, Session, Texts } from "#wasm";

export interface File {
  /** Its address, or what messages call it. */
  readonly name: string;
  readonly bytes: Bytes;
}

/** All that decides a session's nodes and pixels. A worker makes its copy from the same. */
export interface Recipe {
  readonly metafile: Bytes;
  readonly fonts: readonly File[];
  readonly aci: Bytes | undefined;
  readonly limits: string;
  /** Whether `limits` changes the command's limits, and not those for untrusted files. */
  readonly isTrusted: boolean;
  /** A pattern, or empty for the usual item numbers. */
  readonly callouts: string | undefined;
}

let first: typeof Api | undefined;

/** The functions that need no session. Any instance has them. */
export function helpers(): typeof Api {
  if (!first) throw new Error("the WebAssembly module has not started");
  return first;
}

export class Engine {
  readonly module: WebAssembly.Module;
  readonly host: Host;
  readonly api: typeof Api;
  #memory: WebAssembly.Memory | undefined;
  /** Sessions with the same fonts share their glyphs. */
  readonly #fontSets = new Map<string, readonly [Api.FontSet, warnings: string[]]>();

  private constructor(module: WebAssembly.Module, faces: Faces) {
    this.module = module;
    this.host = new Host(faces);
    this.api = glue(this.host.imports);
  }

  static async start(module: WebAssembly.Module, faces: Faces): Promise<Engine> {
    const engine = new Engine(module, faces);
    return engine.#started(await engine.api.default({ module_or_path: module }));
  }

  static startSync(module: WebAssembly.Module, faces: Faces): Engine {
    const engine = new Engine(module, faces);
    return engine.#started(engine.api.initSync({ module }));
  }

  /** Fonts are known by their names: those that it has seen before need no bytes. */
  open({ metafile, fonts, aci, limits, isTrusted, callouts }: Recipe): Api.Session {
    const [fontSet, warnings] = this.#fontSet(fonts);
    const session = raising(
      () => new this.api.Session(metafile, fontSet, aci, limits, isTrusted, callouts),
    );
    for (const warning of warnings) session.warn(warning);
    return session;
  }

  /** Draws a `region` of NVDC. The pixels borrow the module's memory, so use them at once. */
  draw(session: Api.Session, region: Float64Array, width: number, height: number): ImageData {
    const address = raising(() => session.draw(region, width, height));
    const buffer = this.#memory?.buffer ?? new ArrayBuffer(0);
    return new ImageData(new Uint8ClampedArray(buffer, address, width * height * 4), width);
  }

  #started({ memory }: Api.InitOutput): this {
    this.#memory = memory;
    first ??= this.api;
    return this;
  }

  #fontSet(fonts: readonly File[]): readonly [Api.FontSet, string[]] {
    const key = fontsKey(fonts);
    const known = this.#fontSets.get(key);
    if (known) return known;
    const [fontSet, warnings] = [new this.api.FontSet(), [] as string[]];
    for (const { name, bytes } of fonts) {
      try {
        fontSet.add(bytes);
      } catch (error) {
        warnings.push(`${name} is not used: ${messageOf(error)}`);
      }
    }
    this.#fontSets.set(key, [fontSet, warnings]);
    return [fontSet, warnings];
  }
}

export function fontsKey(fonts: readonly File[]): string {
  return JSON.stringify(fonts.map(({ name }) => name));
}

/** The module gives records as one flat list. */
export function records<Field>(fields: ArrayLike<Field>, size: number): Field[][] {
  const all = Array.from(fields);
  return Array.from({ length: all.length / size }, (_, index) =>
    all.slice(size * index, size * (index + 1)),
  );
}
