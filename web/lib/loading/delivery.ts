// Getting all that a metafile needs before it is first shown (3.1.2.6).

import { type Address, companionOf } from "../address.js";
import { messageOf } from "../dom/exception.js";
import { type Part, applyModules } from "../dom/items.js";
import { Replica } from "../drawing/replica.js";
import type { Engine, File, Recipe, Session } from "../engine/engine.js";
import { calloutPattern } from "../engine/host.js";
import type { Bytes } from "../read.js";
import type { Settings } from "../settings.js";
import { firstEngine, openSession, sharedFile } from "./engines.js";
import { type Pace, type Started, type Steps, download, outcome, result } from "./pace.js";
import { traceFont } from "./tracing.js";

export interface Order {
  readonly address: Address;
  readonly settings: Settings;
  /** Whether the metafile is open already. */
  readonly isOpen: boolean;
  /** What the page has given in place of downloads. */
  readonly given: { readonly metafile: Bytes; readonly modules: readonly File[] } | undefined;
  /** The language in which the browser's fonts are chosen. */
  readonly language: string;
}

/** A metafile that has been opened. */
export interface Content {
  readonly engine: Engine;
  readonly session: Session;
  readonly replica: Replica;
  readonly parts: readonly Part[];
}

export interface Delivery {
  readonly address: Address;
  /** Absent if the metafile is already open. */
  readonly content: Content | undefined;
  /** The companion file that the fragment names, or why it could not be read. */
  readonly companion: Bytes | Error | undefined;
}

/** Frees what has been opened and will not be shown. */
export function discard({ replica, session }: Pick<Content, "replica" | "session">): void {
  replica.close();
  session.free();
}

/** The files that have arrived. The picture is shown without the others, which are warnings. */
function* arrived(
  downloads: readonly (readonly [URL, Started<Bytes>])[],
  warnings: string[],
): Steps<File[]> {
  const files: File[] = [];
  for (const [{ href: name }, started] of downloads) {
    const bytes = yield* outcome(started);
    if (bytes instanceof Error) warnings.push(`${name} is not used: ${bytes.message}`);
    else files.push({ name, bytes });
  }
  return files;
}

/** Starts the downloads at once, and gives the steps that open the metafile. */
function begin(pace: Pace, { address, settings, given, language }: Order): Steps<Content> {
  const { assets, fetch, limits, callouts } = settings;
  if (callouts) calloutPattern(callouts);
  const shared = (url: URL) => [url, sharedFile(pace, url, fetch)] as const;
  const downloads = {
    metafile: given?.metafile ?? download(pace, address.file, fetch),
    fonts: settings.fonts.map(shared),
    aci: settings.aci ? [shared(settings.aci)] : [],
    modules: (settings.s1000d ?? []).map((url) => [url, download(pace, url, fetch)] as const),
  };
  return (function* () {
    const warnings: string[] = [];
    const metafile = yield* result(downloads.metafile);
    const fonts = yield* arrived(downloads.fonts, warnings);
    const [aci] = yield* arrived(downloads.aci, warnings);
    const modules = [...(given?.modules ?? []), ...(yield* arrived(downloads.modules, warnings))];
    const recipe: Recipe = { metafile, fonts, aci: aci?.bytes, limits, isTrusted: false, callouts };
    const { engine, session, missing } = yield* openSession(pace, assets, recipe);
    const replica = new Replica(engine, session, recipe, assets);
    try {
      for (const warning of warnings) session.warn(warning);
      const traced = yield* traceFont(pace, engine, missing, language);
      if (traced) session.addFont(traced);
      for (const { name, bytes } of modules) {
        yield* pace.turn();
        session.addModule(name, bytes);
      }
      return { engine, session, replica, parts: applyModules(session, address.file.pathname) };
    } catch (error) {
      discard({ replica, session });
      throw error;
    }
  })();
}

export function* deliver(pace: Pace, order: Order): Steps<Delivery> {
  const { address, settings } = order;
  const opening = order.isOpen ? undefined : begin(pace, order);
  // Only a module can read the fragment.
  if (opening) yield* firstEngine(pace, settings.assets);
  const xcf = companionOf(address);
  const companion = xcf && (yield* outcome(download(pace, xcf, settings.fetch)));
  return { address, companion, content: opening && (yield* opening) };
}

/** A companion file that fails is a warning: the picture is still worth showing. */
export function arrive(session: Session, { address, companion }: Delivery): void {
  if (companion instanceof Error) session.warn(companion.message);
  else if (companion) {
    try {
      session.applyCompanion(companion);
    } catch (error) {
      session.warn(`the companion file is not used: ${messageOf(error)}`);
    }
  }
  session.navigate(address.fragment);
}
