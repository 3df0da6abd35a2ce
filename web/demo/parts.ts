// A parts list, read from an illustration's DOM.

import type { WebCGMAppStructure, WebCGMNode, WebCGMPicture } from "webcgm";

/** The objects that share a name: a part, its callout, its row in a table. */
export interface Part {
  readonly number: string;
  readonly title: string;
  readonly code: string;
  readonly objects: WebCGMAppStructure[];
}

function* structuresIn(picture: WebCGMPicture): Generator<WebCGMAppStructure> {
  const pending: WebCGMNode[] = [picture];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if ("apsId" in node) yield node as WebCGMAppStructure;
    for (let child = node.lastChild; child; child = child.previousSibling) pending.push(child);
  }
}

/** Several names come as a delimited string: `'one' 'two'`. */
function namesOf(object: WebCGMAppStructure): string[] {
  const names = object.getAppStructureAttr("name");
  const quoted = [...names.matchAll(/(["'])(.*?)\1/g)].map((match) => match[2] ?? "");
  return quoted.length > 0 ? quoted : [names].filter(Boolean);
}

export function partsOf(picture: WebCGMPicture): Part[] {
  const parts = new Map<string, Part>();
  for (const object of structuresIn(picture)) {
    const [name, code = ""] = namesOf(object);
    const title = object.getAppStructureAttr("screentip").trim() || name;
    if (!title) continue;
    const number = /\d{1,3}$/.exec(name ?? "")?.[0] ?? "–";
    const part = parts.get(name ?? object.apsId) ?? { number, title, code, objects: [] };
    part.objects.push(object);
    parts.set(name ?? object.apsId, part);
  }
  const rank = (part: Part) => Number(part.number) || Number.MAX_SAFE_INTEGER;
  return [...parts.values()].sort((a, b) => rank(a) - rank(b));
}
