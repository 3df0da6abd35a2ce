import { fileURLToPath } from "node:url";

/** A path in the project, given relative to the package's folder. */
export function inPackage(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}
