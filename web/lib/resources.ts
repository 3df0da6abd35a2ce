// Fonts and ACI files. Each is read once a page and shared by its viewers.

import { type FontSet, engine } from "./engine.js";
import { messageOf } from "./dom/exception.js";
import { type Bytes, read, readSync } from "./read.js";
import type { Settings } from "./settings.js";

export interface Resources {
  readonly fonts: FontSet;
  readonly aci: Bytes | undefined;
  /** What could not be had. The picture is shown without it. */
  readonly warnings: readonly string[];
}

const loaded = new Map<string, Resources>();
const loading = new Map<string, Promise<Resources>>();

function keyOf({ aci, fonts }: Settings): string {
  return JSON.stringify([aci, fonts]);
}

function assemble(settings: Settings, bytesOf: (url: URL) => Bytes): Resources {
  const warnings: string[] = [];
  const attempt = <T>(url: URL, use: (bytes: Bytes) => T): T | undefined => {
    try {
      return use(bytesOf(url));
    } catch (error) {
      warnings.push(`${url.href} is not used: ${messageOf(error)}`);
      return undefined;
    }
  };
  const fonts = new engine.FontSet();
  for (const url of settings.fonts) {
    attempt(url, (bytes) => {
      fonts.add(bytes);
    });
  }
  const resources = { fonts, aci: settings.aci && attempt(settings.aci, (aci) => aci), warnings };
  loaded.set(keyOf(settings), resources);
  return resources;
}

export function resourcesSync(settings: Settings): Resources {
  return loaded.get(keyOf(settings)) ?? assemble(settings, readSync);
}

export async function resources(settings: Settings): Promise<Resources> {
  const key = keyOf(settings);
  const pending = loaded.get(key) ?? loading.get(key);
  if (pending) return pending;
  const urls = [...settings.fonts, ...(settings.aci ? [settings.aci] : [])];
  const promise = Promise.allSettled(urls.map((url) => read(url))).then((results) =>
    assemble(settings, (url) => {
      const result = results[urls.indexOf(url)];
      if (result?.status !== "fulfilled") throw new Error(messageOf(result?.reason));
      return result.value;
    }),
  );
  loading.set(key, promise);
  return promise;
}
