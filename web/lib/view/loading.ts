// Getting all that a metafile needs before it is first shown (3.1.2.6).

import { type Address, companionOf } from "../address.js";
import { messageOf, raising } from "../dom/exception.js";
import { type Session, engine } from "../engine.js";
import { type Bytes, read, readSync } from "../read.js";
import { type Resources, resources, resourcesSync } from "../resources.js";
import type { Settings } from "../settings.js";

export interface Delivery {
  readonly address: Address;
  /** Absent if the metafile is already open. */
  readonly content: readonly [Bytes, Resources] | undefined;
  readonly limits: string;
  /** The companion file that the fragment names, or why it could not be read. */
  readonly companion: Bytes | string | undefined;
}

export async function deliver(
  address: Address,
  isOpen: boolean,
  settings: Settings,
  signal: AbortSignal,
): Promise<Delivery> {
  const xcf = companionOf(address);
  const [content, companion] = await Promise.all([
    isOpen ? undefined : Promise.all([read(address.file, signal), resources(settings)]),
    xcf && read(xcf, signal).catch(messageOf),
  ]);
  return { address, content, limits: settings.limits, companion };
}

export function deliverSync(address: Address, isOpen: boolean, settings: Settings): Delivery {
  const content = isOpen ? undefined : ([readSync(address.file), resourcesSync(settings)] as const);
  const xcf = companionOf(address);
  const { limits } = settings;
  try {
    return { address, content, limits, companion: xcf && readSync(xcf) };
  } catch (error) {
    return { address, content, limits, companion: messageOf(error) };
  }
}

export function openSession(
  [metafile, { fonts, aci, warnings }]: readonly [Bytes, Resources],
  limits: string,
): Session {
  const session = raising(() => new engine.Session(metafile, fonts, aci, limits));
  for (const warning of warnings) session.warn(warning);
  return session;
}

/** A companion file that fails is a warning: the picture is still worth showing. */
export function arrive(session: Session, { address, companion }: Delivery): void {
  if (typeof companion === "string") session.warn(companion);
  else if (companion) {
    try {
      session.applyCompanion(companion);
    } catch (error) {
      session.warn(`the companion file is not used: ${messageOf(error)}`);
    }
  }
  session.navigate(address.fragment);
}
