// Pages of the tests' own, on a server that also has the built package and the sample.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { type TestContext, after } from "node:test";
import type { BrowserContextOptions, Page } from "playwright-core";
import { confined, launch } from "../tools/browser.js";
import { DEMO_SITE } from "../tools/demo-site.js";
import { inPackage } from "../tools/paths.js";
import { type Point, centre } from "../tools/pixels.js";
import { type Content, serve } from "../tools/server.js";
import { Stage } from "../tools/stage.js";

export const MODULE = `<script type="module" src="/webcgm.js"></script>`;
export const LEGACY = `<script src="/webcgm-legacy.js"></script>`;
/** Two pixels to each of the sample's millimetres. */
export const SIZE = `style="width: 560px; height: 360px"`;

export const PHONE = {
  viewport: { width: 390, height: 700 },
  deviceScaleFactor: 1,
  hasTouch: true,
  isMobile: true,
};

/** What the server has besides, by path. */
export const files = new Map<string, Content>();
const [server, browser] = await Promise.all([
  serve([(path) => files.get(path), ...DEMO_SITE]),
  launch(),
]);
export const { origin } = server;

after(async () => {
  await browser.close();
  server.close();
});

/** Opens a path. The test fails if a script of the page throws. */
export async function visit(
  t: TestContext,
  path: string,
  options: BrowserContextOptions = {},
): Promise<Page> {
  const context = await confined(browser, origin, {
    viewport: { width: 800, height: 600 },
    ...options,
  });
  context.setDefaultTimeout(15_000);
  const errors: string[] = [];
  context.on("weberror", (error) => errors.push(String(error.error())));
  t.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  const page = await context.newPage();
  await page.goto(origin + path);
  return page;
}

/** Gives the server a page, and returns its path. */
export function pageOf(html: string): string {
  const path = `/page-${files.size}.html`;
  files.set(
    path,
    `<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">${html}`,
  );
  return path;
}

export function show(t: TestContext, html: string, options?: BrowserContextOptions): Promise<Page> {
  return visit(t, pageOf(html), options);
}

/** A `<web-cgm>` that shows the sample. */
export async function sample(
  t: TestContext,
  attributes = "",
  options?: BrowserContextOptions,
): Promise<Stage> {
  const page = await show(
    t,
    `${MODULE}<web-cgm ${attributes} src="sample.cgm" ${SIZE}></web-cgm>`,
    options,
  );
  return Stage.in(page, "web-cgm");
}

/** The middle of callout 3, which leads to the impeller. */
export function callout(stage: Stage): Point {
  return stage.at(98, 112);
}

export async function impeller(stage: Stage): Promise<Point> {
  return centre(await stage.boxOf("impeller"));
}

export async function linkCallout(stage: Stage, ...fields: string[]): Promise<void> {
  const value = fields.map((field) => `"${field}"`).join(" ");
  await stage.ask(
    (picture, value: string) =>
      picture.getAppStructureById("callout-3")?.setAppStructureAttr("linkuri", value),
    value,
  );
}

/** Puts fingers down at `from`, and moves each to its place in `to`. They are in the window. */
export async function swipe(page: Page, from: Point[], to: Point[], steps = 6): Promise<void> {
  const session = await page.context().newCDPSession(page);
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: from });
  for (let step = 1; step <= steps; step++) {
    const touchPoints = from.map(({ x, y }, index) => ({
      x: x + (((to[index]?.x ?? x) - x) * step) / steps,
      y: y + (((to[index]?.y ?? y) - y) * step) / steps,
    }));
    await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints });
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

/** The paths that a page and its workers ask for from now on. */
export function requestsOf(page: Page): string[] {
  const paths: string[] = [];
  page.context().on("request", (request) => {
    if (request.url().startsWith(origin)) paths.push(request.url().slice(origin.length));
  });
  return paths;
}

/** Runs the `webcgm` command in the project's folder. `WEBCGM` names it, if it is built. */
export function command(...parameters: string[]): Buffer {
  const [program = "", ...start] = process.env.WEBCGM
    ? [process.env.WEBCGM]
    : ["cargo", "run", "--quiet", "--bin", "webcgm", "--"];
  return execFileSync(program, [...start, ...parameters], {
    cwd: inPackage(".."),
    maxBuffer: Infinity,
  });
}

export function companion(content: string): string {
  return `<webcgm version="2.1" xmlns="http://www.cgmopen.org/schema/webcgm/" xmlns:x="urn:x">${content}</webcgm>`;
}

/** Clear text for an object. Each attribute is a name, a type of data, a count and the data. */
export function object(id: string, body: string, ...attributes: [string, string][]): string {
  const stated = attributes.map(([name, data]) => `APSATTR '${name}' "${data}";`).join(" ");
  return `BEGAPS '${id}' 'grobject' STLIST; ${stated} BEGAPSBODY; ${body} ENDAPS;`;
}

/** A clear-text metafile of 100 by 100 millimetres, from -50 to 50. */
export function metafile(body: string): string {
  return `BEGMF 'test'; MFVERSION 4; MFELEMLIST 'VERSION4'; FONTLIST 'Helvetica'; BEGPIC 'p'; COLRMODE DIRECT; SCALEMODE METRIC 1.0;
    VDCEXT (-50,-50) (50,50); BEGPICBODY; INTSTYLE SOLID; ${body} ENDPIC; ENDMF;`;
}
