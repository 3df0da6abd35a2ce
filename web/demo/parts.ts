// A parts list, from an S1000D catalogue or else from the illustration's DOM.

import type { WebCGMAppStructure, WebCGMElement, WebCGMNode, WebCGMPicture } from "webcgm";

export interface Row {
  /** What its objects are known by: an item number, a name or an id. */
  readonly item: string;
  readonly number: string;
  readonly title: string;
  readonly code: string;
  readonly quantity: string;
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

/** The objects that share a name make one row: a part, its callout, its row in a table. */
function rowsInPicture(picture: WebCGMPicture): Row[] {
  const rows = new Map<string, Row>();
  for (const object of structuresIn(picture)) {
    const [name, code = ""] = namesOf(object);
    const number = /\d{1,3}[A-Z]?$/.exec(name ?? "")?.[0];
    const title =
      object.getAppStructureAttr("screentip").trim() ||
      (name === number ? name && `Item ${name}` : name);
    const item = name ?? object.apsId;
    if (title && !rows.has(item))
      rows.set(item, { item, number: number ?? "–", title, code, quantity: "" });
  }
  const rank = (row: Row) => Number.parseInt(row.number) || Number.MAX_SAFE_INTEGER;
  return [...rows.values()].sort((a, b) => rank(a) - rank(b));
}

export function rowsOf({ parts, picture }: WebCGMElement): Row[] {
  if (parts.length === 0) return picture ? rowsInPicture(picture) : [];
  return parts.map(({ item, description, partNumber, quantity }) => ({
    item,
    number: item.replace(/^0+(?=\d)/, ""),
    title: description,
    code: partNumber,
    quantity: quantity && `× ${quantity}`,
  }));
}
