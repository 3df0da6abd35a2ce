// Reading files, with and without waiting.

import { WebCGMException } from "./dom/exception.js";

export type Bytes = Uint8Array<ArrayBuffer>;

function notFound(url: URL | string, reason: string): WebCGMException {
  const message = `${String(url)} could not be read (${reason})`;
  return new WebCGMException(WebCGMException.FILE_NOT_FOUND_ERR, message);
}

/** A function like `fetch`. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export async function bodyOf(response: Response, name: string): Promise<Bytes> {
  if (!response.ok) throw notFound(name, `HTTP ${response.status}`);
  const body = await response.arrayBuffer().catch(() => undefined);
  if (!body) throw notFound(name, "network error");
  return new Uint8Array(body);
}

export async function read(
  url: URL,
  signal: AbortSignal | null = null,
  request: Fetch = fetch,
): Promise<Bytes> {
  const response = await request(url.href, { signal }).catch(() => undefined);
  if (!response) throw notFound(url, "network error");
  return bodyOf(response, url.href);
}

/** A copy, since the page may change or transfer its buffer. */
export function copyOf(source: ArrayBuffer | ArrayBufferView): Bytes {
  if (!("byteLength" in Object(source))) throw new TypeError("the bytes of a file are needed");
  if (!ArrayBuffer.isView(source)) return new Uint8Array(source.slice(0));
  return new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice();
}

export function readSync(url: URL): Bytes {
  const request = new XMLHttpRequest();
  try {
    request.open("GET", url, false);
    // A window's synchronous request can only return text. This encoding has a character a byte.
    request.overrideMimeType("text/plain; charset=x-user-defined");
    request.send();
  } catch {
    throw notFound(url, "network error");
  }
  if (request.status >= 300) throw notFound(url, `HTTP ${request.status}`);
  return bytesOf(request.responseText);
}

/**
 * Undoes `x-user-defined`. A byte order mark overrides that encoding; such a file arrives decoded
 * and is handed on as UTF-8 with a mark, which in turn overrides an XML declaration.
 */
function bytesOf(text: string): Bytes {
  const decoded = /[\u0080-\uf77f\uf800-\uffff]|^<\?xml[^>]*utf-16/i.test(text);
  if (decoded) return new TextEncoder().encode(`\ufeff${text}`);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
