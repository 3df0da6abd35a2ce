// Reading files, with and without waiting.

import { WebCGMException } from "./dom/exception.js";

export type Bytes = Uint8Array<ArrayBuffer>;

function notFound(url: URL, reason: string): WebCGMException {
  const message = `${url.href} could not be read (${reason})`;
  return new WebCGMException(WebCGMException.FILE_NOT_FOUND_ERR, message);
}

export async function read(url: URL, signal: AbortSignal | null = null): Promise<Bytes> {
  let reason = "network error";
  try {
    const response = await fetch(url, { signal });
    if (response.ok) return new Uint8Array(await response.arrayBuffer());
    reason = `HTTP ${response.status}`;
  } catch {
    signal?.throwIfAborted();
  }
  throw notFound(url, reason);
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
