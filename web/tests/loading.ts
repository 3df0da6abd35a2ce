// What is downloaded and when, under strict policies, and from the page's own hands.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { type TestContext, test } from "node:test";
import type { Page } from "playwright-core";
import { assetsAt } from "../lib/assets.js";
import { ownAssets } from "../lib/own-assets.js";
import type { WebCGMElement, WebCGMException } from "../lib/index.js";
import { exceeds } from "../tools/measure.js";
import { inPackage } from "../tools/paths.js";
import { RED } from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import {
  LEGACY,
  MODULE,
  SIZE,
  companion,
  files,
  metafile,
  origin,
  pageOf,
  requestsOf,
  sample,
  show,
} from "./harness.js";

files.set("/clear.cgm", metafile("FILLCOLR 255 0 0; RECT (-50,-50) (50,50);"));

/** The files that a page loads until its figure is drawn, without the page itself. */
async function loads(
  t: TestContext,
  html: string,
  prepare?: (page: Page) => Promise<unknown>,
): Promise<[string[], Stage]> {
  const page = await show(t, "");
  await prepare?.(page);
  const requests = requestsOf(page);
  await page.goto(origin + pageOf(html));
  const stage = await Stage.in(page, "web-cgm, object");
  await stage.look();
  return [[...new Set(requests)].filter((path) => !/\.html|favicon/.test(path)).sort(), stage];
}

const element = (src: string) => `<web-cgm src="${src}" ${SIZE}></web-cgm>`;

test("a figure costs the lean module and its own faces, and clear text the complete one", async (t) => {
  const common = ["/webcgm-lean.wasm", "/webcgm-worker.js", "/webcgm.js"];
  const [paths, lean] = await loads(t, MODULE + element("sample.cgm"));
  assert.deepEqual(paths, ["/fonts/sans-bold.otf", "/sample.cgm", ...common]);
  const [more, clear] = await loads(t, MODULE + element("clear.cgm"));
  assert.deepEqual(more, ["/clear.cgm", ...common, "/webcgm.wasm"]);
  exceeds((await clear.look()).coloured(RED).length, 100_000);
  // A face that a script asks for arrives before its next statement.
  const widths = (stage: Stage) =>
    stage.ask((picture) => {
      picture.setStyleProperty("text-font", "Courier");
      return picture.getAppStructureById("title")?.getObjectExtent()?.xur;
    });
  const configured = `<script type="module">import { configure } from "/webcgm.js"; configure({ wasm: "/webcgm.wasm" });</script>`;
  const [only, complete] = await loads(t, configured + element("sample.cgm"));
  assert.deepEqual(only, ["/sample.cgm", "/webcgm.js", "/webcgm.wasm"]);
  assert.deepEqual((await lean.look()).data, (await complete.look()).data);
  assert.equal(await widths(lean), await widths(complete));
  assert.deepEqual((await lean.look()).data, (await complete.look()).data);
});

test("a site that has only webcgm.wasm beside the script works, with or without waiting", async (t) => {
  const expected = await (await sample(t)).look();
  for (const [html, missing] of [
    [MODULE + element("sample.cgm"), /lean|worker|fonts/],
    [MODULE + element("sample.cgm"), /fonts/],
    [
      `${LEGACY}<object type="image/cgm" data="sample.cgm" width="560" height="360"></object>`,
      /lean|worker|fonts/,
    ],
  ] as const) {
    // Such a site often answers with its front page.
    const [, stage] = await loads(t, html, (page) =>
      page
        .context()
        .route(missing, (route) => route.fulfill({ contentType: "text/html", body: "<p>Welcome" })),
    );
    assert.deepEqual((await stage.look()).changedFrom(expected), []);
  }
});

test("the metafile is requested while the module is still on its way", async (t) => {
  const page = await show(t, "");
  await page.route("**/*.wasm", () => undefined);
  const asked = page.waitForRequest("**/100%25%20%C3%A4.cgm");
  await page.goto(origin + pageOf(MODULE + element("100% ä.cgm")));
  await asked;
});

test("the viewer page and printing need no more than a strict policy allows", async (t) => {
  const page = await show(t, "");
  const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
  await page.route("**/viewer.html?*", (route) =>
    route.fulfill({
      path: inPackage("dist/viewer.html"),
      headers: { "content-security-policy": policy },
    }),
  );
  const complaints: string[] = [];
  page.on("console", (message) => complaints.push(message.text()));
  await page.goto(`${origin}/viewer.html?src=sample.cgm#id(impeller)`);
  const stage = await Stage.in(page, "web-cgm");
  assert.deepEqual(stage.box, { x: 0, y: 0, width: 800, height: 600 });
  exceeds((await stage.look()).coloured(RED).length, 100);
  await page.pdf();
  assert.deepEqual([complaints, page.workers().length], [[], 1]);
});

test("bytes, a file and a response open, and fragments and settings then apply to them", async (t) => {
  const page = await show(t, `${MODULE}<web-cgm ${SIZE}></web-cgm>`);
  const viewer = page.locator("web-cgm");
  const requests = requestsOf(page);
  const seen = await viewer.evaluate(
    async (viewer: WebCGMElement, sample) => {
      const bytes = new Uint8Array([0, ...sample]).subarray(1);
      const seen: unknown[] = [];
      for (const source of [bytes, new File([bytes], "a #1.cgm"), fetch("sample.cgm")]) {
        seen.push((await viewer.open(source)).src.replace(location.origin, ""));
      }
      seen.push(
        await viewer
          .open(fetch("absent.cgm"))
          .catch((error: unknown) => (error as WebCGMException).code),
      );
      await viewer.open(bytes.slice().buffer, { url: "private/pump.cgm#id(impeller)" });
      seen.push(viewer.magnification > 2);
      viewer.src = "#id(gasket,full)";
      viewer.setAttribute("limits", "detail=9M");
      seen.push((await viewer.whenLoaded()).src.replace(location.origin, ""));
      return seen;
    },
    [...readFileSync(inPackage("../examples/sample.cgm"))],
  );
  assert.deepEqual(seen, [
    "/unnamed.cgm",
    "/a%20%231.cgm",
    "/sample.cgm",
    8,
    true,
    "/private/pump.cgm#id(gasket,full)",
  ]);
  assert.deepEqual(
    requests.filter((path) => path.includes(".cgm")),
    ["/sample.cgm", "/absent.cgm"],
  );
});

test("the page's own fetch asks for metafiles and companion files", async (t) => {
  files.set("/secret.xml", companion(""));
  const script = `<script type="module">import { configure } from "/webcgm.js";
    configure({ fetch: (url, init) => fetch(url, { ...init, headers: { authorization: "Bearer 1" } }) });</script>`;
  const authorized: string[] = [];
  await loads(t, script + element("sample.cgm#xcf(secret.xml)"), (page) =>
    Promise.resolve(
      page.on(
        "request",
        (request) =>
          request.headers().authorization && authorized.push(request.url().slice(origin.length)),
      ),
    ),
  );
  assert.deepEqual(authorized, ["/sample.cgm", "/secret.xml"]);
});

test("a lazy element loads with the settings of that time, and at once for a script that needs it", async (t) => {
  const page = await show(
    t,
    `${MODULE}<p style="height: 5000px"></p><web-cgm loading="lazy" src="private.cgm"></web-cgm>`,
  );
  await page.evaluate(
    `import("/webcgm.js").then(({ configure }) => configure({ fetch: () => fetch("sample.cgm") }))`,
  );
  const seen = await page.locator("web-cgm").evaluate(async (viewer: WebCGMElement) => {
    const types = [(await viewer.toSvg()).type];
    viewer.src = "other.cgm";
    return [...types, (await viewer.toPng()).type, viewer.loading];
  });
  assert.deepEqual(seen, ["image/svg+xml", "image/png", "lazy"]);
});

test("both lists of assets have every face that the lean module leaves out", () => {
  const leftOut = (names: string[]) => names.filter((name) => name !== "sans-regular.otf").sort();
  const shipped = leftOut(readdirSync(inPackage("dist/fonts")));
  for (const { faces = {} } of [ownAssets(), assetsAt(origin)])
    assert.deepEqual(leftOut(Object.keys(faces)), shipped);
});
