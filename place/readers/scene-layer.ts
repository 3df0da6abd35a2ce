// Reads a scene layer package with loaders.gl, as deck.gl does.

import assert from "node:assert/strict";
import { openAsBlob } from "node:fs";

import { load } from "@loaders.gl/core";
import {
  I3SAttributeLoader,
  I3SContentLoader,
  I3SLoader,
  parseSLPKArchive,
  type I3STileHeader,
  type I3STilesetHeader,
} from "@loaders.gl/i3s";
import { BlobFile } from "@loaders.gl/loader-utils";

/** The loaders want a URL. Each request for one below this is answered from the package. */
const LAYER = "slpk://package/layers/0";

/** I3S 1.7 finds nodes in pages, and 1.6 by their index documents. */
export type Version = "1.6" | "1.7";

export interface Vertex {
  /** Earth-centred, in metres. */
  position: number[];
  uv: number[];
  feature: number;
}

export interface Tile {
  /** The root is 0. */
  depth: number;
  vertices: Vertex[];
  texture: Buffer;
  /** The values of each field, with one for each feature. */
  fields: Record<string, (string | number)[]>;
}

/** Every node that has geometry, and the number of nodes that the package says it has. */
export async function walk(path: string, version: Version) {
  const file = new BlobFile(await openAsBlob(path));
  // It calls back if the package has no hash table.
  const archive = await parseSLPKArchive(file, (message) => assert.fail(message));
  const fetch = async (url: string) => {
    const resource = new URL(url).href.slice(LAYER.length + 1);
    const response = new Response(await archive.getFile(resource, "http"));
    return Object.defineProperty(response, "url", { value: url });
  };
  const core = { fetch, worker: false };
  const layer = await load(LAYER, I3SLoader, { core, i3s: { useCompressedTextures: false } });

  async function node(id: string): Promise<I3STileHeader> {
    if (version === "1.6") {
      const header: unknown = await load(`${LAYER}/nodes/${id}`, I3SLoader, { core });
      return header as I3STileHeader;
    }
    assert(layer.nodePagesTile, "the layer has no node pages");
    return layer.nodePagesTile.formTileFromNodePages(id === "root" ? 0 : Number(id));
  }

  const tiles: Tile[] = [];
  const queue = [{ id: "root", depth: 0 }];
  for (const { id, depth } of queue) {
    const header = await node(id);
    queue.push(...header.children.map((child) => ({ id: child.id, depth: depth + 1 })));
    if (id !== "root") tiles.push({ depth, ...(await content(layer, header, core)) });
  }
  const metadata = Buffer.from(await archive.getFile("metadata.json")).toString();
  return { tiles, nodeCount: (JSON.parse(metadata) as { nodeCount: number }).nodeCount };
}

async function content(
  layer: I3STilesetHeader,
  header: I3STileHeader,
  core: { fetch: (url: string) => Promise<Response> },
): Promise<Omit<Tile, "depth">> {
  const { contentUrl, textureUrl, attributeUrls = [], mbs } = header;
  assert(contentUrl && textureUrl, `node ${header.id} has no geometry or no texture`);
  const i3s = { tile: { mbs }, tileset: layer };
  const mesh = await load(contentUrl, I3SContentLoader, { core, i3s });
  assert(mesh?.attributes.positions && mesh.attributes.texCoords, "the geometry is incomplete");
  const { positions, texCoords } = mesh.attributes;
  const vertices = Array.from(mesh.featureIds, (feature, index) => ({
    position: Array.from(positions.value.slice(3 * index, 3 * index + 3)),
    uv: Array.from(texCoords.value.slice(2 * index, 2 * index + 2)),
    feature,
  }));
  assert.equal(vertices.length, mesh.vertexCount);

  const fields: Tile["fields"] = {};
  for (const [index, { name, attributeValues }] of (layer.attributeStorageInfo ?? []).entries()) {
    const options = { core, attributeName: name, attributeType: attributeValues?.valueType };
    const values = await load(attributeUrls[index] ?? "", I3SAttributeLoader, options);
    fields[name] = Array.from<string | number>(values[name] ?? []);
  }
  const texture = Buffer.from(await (await core.fetch(textureUrl)).arrayBuffer());
  return { vertices, texture, fields };
}
