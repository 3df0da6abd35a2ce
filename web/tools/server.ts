// A static file server on loopback, for the demo, the tests and the suite.

import { readFile, readdir } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const TYPES: Partial<Record<string, string>> = {
  ".cgm": "image/cgm",
  ".cgz": "image/cgm",
  ".css": "text/css",
  ".htm": "text/html",
  ".html": "text/html",
  ".jpg": "image/jpeg",
  ".js": "text/javascript",
  ".otf": "font/otf",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".xml": "application/xml",
};

export type Content = string | Uint8Array;

/** Answers a request for a decoded path, or passes it on by giving undefined. */
export type Route = (path: string) => Promise<Content | undefined> | Content | undefined;

export interface Server {
  readonly origin: string;
  close(): void;
}

/**
 * Finds a file by listing each folder on the way, so `..` leads nowhere. Letter case is ignored
 * where it does not match: the suite was written on Windows.
 */
export async function findFile(root: string, path: string): Promise<string | undefined> {
  let found = root;
  for (const segment of path.split("/").filter(Boolean)) {
    const names = await readdir(found).catch((): string[] => []);
    const name = names.includes(segment)
      ? segment
      : names.find((each) => each.toLowerCase() === segment.toLowerCase());
    if (name === undefined) return undefined;
    found = join(found, name);
  }
  return found;
}

/** Serves the files of `root` under `prefix`. */
export function folder(prefix: string, root: string): Route {
  return async (path) => {
    const file = path.startsWith(prefix) && (await findFile(root, path.slice(prefix.length)));
    return file ? readFile(file).catch(() => undefined) : undefined;
  };
}

async function answer(
  routes: readonly Route[],
  target: string,
): Promise<[string, Content] | undefined> {
  const path = decodeURIComponent(new URL(target, "http://127.0.0.1").pathname).replace(
    /\/$/,
    "/index.html",
  );
  for (const route of routes) {
    const content = await route(path);
    if (content !== undefined)
      return [TYPES[extname(path).toLowerCase()] ?? "application/octet-stream", content];
  }
  return undefined;
}

/** Port 0 takes a free one. */
export async function serve(routes: readonly Route[], port = 0): Promise<Server> {
  const server = createServer((request, response) => {
    answer(routes, request.url ?? "/").then(
      (found) => {
        if (found) response.writeHead(200, { "content-type": found[0] }).end(found[1]);
        else response.writeHead(404, { "content-type": "text/plain" }).end("Not found");
      },
      () => response.writeHead(400).end(),
    );
  });
  await new Promise<void>((resolve, reject) =>
    server.on("error", reject).listen(port, "127.0.0.1", resolve),
  );
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
