// Serves the suite as a site that has added our script tag to its pages, and nothing else.

import { readFile } from "node:fs/promises";
import { inPackage } from "../tools/paths.js";
import { type Route, type Server, findFile, folder, serve } from "../tools/server.js";

/** Under this prefix the pages get no ACI file, which shows what the file changes. */
export const UNCONFIGURED = "/unconfigured";

/** The pages that show Chinese, which the embedded fonts lack. */
const NEEDS_FONT = /chinese|japanese/i;

async function scriptTag(root: string, path: string, configured: boolean): Promise<string> {
  const aci = path.replace(/\.\w+$/, ".aci");
  const settings = [
    configured && (await findFile(root, aci)) ? ` data-aci="${aci}"` : "",
    NEEDS_FONT.test(path) ? ` data-fonts="/fallback-font"` : "",
  ];
  return `<script src="/webcgm/webcgm-legacy.js"${settings.join("")}></script>`;
}

function pages(root: string, prefix: string): Route {
  const files = folder(`${prefix}/`, root);
  return async (path) => {
    const content = await files(path);
    if (content === undefined || !/\.html?$/i.test(path)) return content;
    const tag = await scriptTag(root, path.slice(prefix.length), prefix !== UNCONFIGURED);
    // Latin-1 keeps every byte, whatever the page's encoding is.
    const page = Buffer.from(content).toString("latin1");
    return Buffer.from(
      page.replace(/<head\b[^>]*>|(?=<body\b)/i, (head) => head + tag),
      "latin1",
    );
  };
}

export function serveSuite(root: string, font: string): Promise<Server> {
  return serve([
    folder("/webcgm/", inPackage("dist")),
    (path) => (path === "/fallback-font" ? readFile(font) : undefined),
    pages(root, UNCONFIGURED),
    pages(root, ""),
  ]);
}
