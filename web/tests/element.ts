// `<web-cgm>`: loading, failing, drawing and leaving.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { WebCGMElement, WebCGMException } from "../lib/index.js";
import { exceeds } from "../tools/measure.js";
import { inPackage } from "../tools/paths.js";
import { BLACK, GREEN, RED, boundsOf, grow, rgb } from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import { MODULE, SIZE, companion, files, metafile, sample, show } from "./harness.js";

/** The head of the sample's table. */
const ACCENT = rgb("#175CA0");

test("the picture is sharp on a dense screen, and follows the element's size", async (t) => {
  const stage = await sample(t, "", { deviceScaleFactor: 2 });
  const head = async (scale: number) =>
    boundsOf(
      (await stage.look()).coloured(
        ACCENT,
        { x: 170 * scale, y: 115 * scale, width: 110 * scale, height: 15 * scale },
        0,
      ),
    );
  // The head is 92 by 5.5 mm, with its top left corner at (176, 61).
  assert.deepEqual(await head(4), { x: 704, y: 476, width: 368, height: 22 });
  await stage.element.evaluate((viewer) =>
    Object.assign(viewer.style, { width: "280px", height: "180px" }),
  );
  assert.deepEqual(await head(2), { x: 352, y: 238, width: 184, height: 11 });
});

test("a fragment in src zooms and highlights, and another follows without a download", async (t) => {
  const stage = await sample(t, `src="sample.cgm#id(impeller)"`);
  exceeds(boundsOf((await stage.look()).coloured(RED)).height, 350);
  stage.page.on("request", (request) => assert.fail(request.url()));
  await stage.element.evaluate(
    (viewer: WebCGMElement) => (viewer.src = "#id(gasket,full+newHighlight)"),
  );
  assert.deepEqual(
    (await stage.look()).coloured(RED).length,
    (await stage.look()).coloured(RED, grow(await stage.boxOf("gasket"), 3)).length,
  );
});

test("a file that is missing or is not a metafile shows why, and the next one clears it", async (t) => {
  files.set("/broken.cgm", "<b>not a metafile</b>");
  const { page, element } = await sample(t);
  for (const [src, code, reason] of [
    ["missing.cgm", 8, /HTTP 404/],
    ["broken.cgm", 9, /CGM|metafile/],
  ] as const) {
    const codes = await element.evaluate((viewer: WebCGMElement, src) => {
      const heard = new Promise((resolve) =>
        viewer.addEventListener("error", ({ error }) => resolve((error as WebCGMException).code)),
      );
      viewer.src = src;
      return Promise.all([
        heard,
        viewer.whenLoaded().catch((error: unknown) => (error as WebCGMException).code),
      ]);
    }, src);
    assert.deepEqual(codes, [code, code]);
    assert.match(await page.getByRole("alert").innerText(), new RegExp(`^${src} cannot be shown`));
    assert.match(await page.getByRole("alert").locator("span").innerText(), reason);
  }
  await element.evaluate(async (viewer: WebCGMElement) => {
    viewer.src = "sample.cgm";
    await viewer.whenLoaded();
  });
  assert.equal(await page.getByRole("alert").count(), 0);
});

test("files meet the limits for untrusted input, which the page can change", async (t) => {
  const { element } = await sample(t);
  const outcome = (limits: string, xmlBytes = 0) =>
    element.evaluate(
      async (viewer: WebCGMElement, { limits, xmlBytes }) => {
        viewer.setAttribute("limits", limits);
        try {
          await viewer.whenLoaded();
          await viewer.applyCompanion(new Blob(["<webcgm/>".padEnd(xmlBytes)]));
          return "shown";
        } catch (error) {
          return String(error);
        }
      },
      { limits, xmlBytes },
    );
  assert.match(await outcome("detail=1M memory-bytes=2K"), /limits="memory-bytes=N"/);
  assert.match(await outcome("patience=1"), /no limit is named 'patience'/);
  assert.match(await outcome("", 17 << 20), /xml-bytes limit of 16777216/);
  assert.equal(await outcome("xml-bytes=18M", 17 << 20), "shown");
});

test("the last src wins over a slower one", async (t) => {
  files.set("/empty.cgm", metafile(""));
  const { page, element } = await sample(t, `src="empty.cgm"`);
  const asked = page.waitForRequest("**/slow.cgm");
  await page.route("**/slow.cgm", () => undefined);
  await element.evaluate((viewer: WebCGMElement) => (viewer.src = "slow.cgm"));
  const loaded = element.evaluate(
    async (viewer: WebCGMElement) => (await viewer.whenLoaded()).metafileID,
  );
  await asked;
  await element.evaluate((viewer: WebCGMElement) => (viewer.src = "sample.cgm"));
  assert.equal(await loaded, "sample");
});

test("a companion file applies from a fragment, or from applyCompanion", async (t) => {
  files.set(
    "/tips.xml",
    companion(
      `<bindById apsid="impeller" screentip="Rotor"/><bindById apsid="absent" screentip=""/>`,
    ),
  );
  const stage = await sample(t, `src="sample.cgm#xcf(tips.xml)"`);
  const tip = () =>
    stage.ask((picture) =>
      picture.getAppStructureById("impeller")?.getAppStructureAttr("screentip"),
    );
  assert.equal(await tip(), "Rotor");
  assert.match(
    await stage.element.evaluate((viewer: WebCGMElement) => viewer.warnings.join()),
    /absent/,
  );
  await stage.element.evaluate(
    (viewer: WebCGMElement, xml) => viewer.applyCompanion(new Blob([xml])),
    companion(`<bindById apsid="impeller" screentip="Wheel"/>`),
  );
  assert.equal(await tip(), "Wheel");
});

test("an ACI file substitutes a font, and a supplied file that is no font is a warning", async (t) => {
  files.set("/text.cgm", metafile("CHARHEIGHT 20; TEXT (-45,0) FINAL 'iiii';"));
  files.set("/mono.otf", readFileSync(inPackage("../fonts/mono-regular.otf")));
  files.set(
    "/mono.aci",
    `<webcgmConfig><fontMap><mapList forceSubstitution="yes" cgmFont="Helvetica" substitutionList="monospace"/></fontMap></webcgmConfig>`,
  );
  const width = async (stage: Stage) => boundsOf((await stage.look()).coloured(BLACK)).width;
  const configured = await sample(t, `src="text.cgm" aci="mono.aci" fonts="mono.otf sample.cgm"`);
  // Courier's i is 600 units wide, and Helvetica's 222.
  exceeds(await width(configured), 2.5 * (await width(await sample(t, `src="text.cgm"`))));
  const warnings = await configured.element.evaluate((viewer: WebCGMElement) => viewer.warnings);
  assert.match(warnings.join(), /^[^,]*sample.cgm is not used: not a TrueType or OpenType font$/);
});

test("the list of layers hides a layer, and follows a script", async (t) => {
  const stage = await sample(t);
  const table = stage.boxAt([176, 12, 268, 61]);
  await stage.page.getByRole("button", { name: "Layers" }).click();
  await stage.page.getByLabel("Parts list").uncheck();
  assert.deepEqual((await stage.look()).inked(table), []);
  await stage.ask((picture) =>
    picture.getAppStructureById("parts-list")?.setAppStructureAttr("visibility", "on"),
  );
  await stage.page.getByRole("checkbox", { name: "Parts list", checked: true }).waitFor();
  exceeds((await stage.look()).coloured(ACCENT, table).length, 1000);
});

test("an element that is removed frees its memory, and one that is moved keeps its state", async (t) => {
  const spy = `<script>const { instantiate } = WebAssembly;
    WebAssembly.instantiate = async (...all) => { const made = await instantiate(...all); window.memory = made.exports.memory; return made; };</script>`;
  const page = await show(t, `${spy}${MODULE}<web-cgm src="sample.cgm" ${SIZE}></web-cgm>`);
  const stage = await Stage.in(page, "web-cgm");
  const kept = await stage.element.evaluate(async (viewer: WebCGMElement) => {
    const picture = viewer.getWebCGMDocument().firstPicture;
    document.body.prepend(viewer);
    await new Promise(requestAnimationFrame);
    return picture === viewer.getWebCGMDocument().firstPicture;
  });
  assert.equal(kept, true);
  const sizes = await page.evaluate(async () => {
    const sizes: number[] = [];
    const removed: Element[] = [];
    for (let round = 0; round < 12; round++) {
      const viewer = document.body.appendChild(document.createElement("web-cgm"));
      viewer.src = "sample.cgm";
      await viewer.whenLoaded();
      await new Promise(requestAnimationFrame);
      viewer.remove();
      // The page still holds it, so the garbage collector cannot be what frees it.
      removed.push(viewer);
      sizes.push((Reflect.get(window, "memory") as WebAssembly.Memory).buffer.byteLength);
    }
    return sizes;
  });
  assert.equal(sizes.at(-1), sizes[3]);
});

test("src takes what frameworks give it, and a bare fragment means the file that was named last", async (t) => {
  const { element } = await sample(t);
  const seen = await element.evaluate(async (viewer: WebCGMElement) => {
    const abandoned = viewer.open(new Promise(() => undefined));
    Object.assign(viewer, { src: new URL("sample.cgm", location.href) });
    await abandoned;
    viewer.setAttribute("src", "#id(impeller)");
    viewer.setAttribute("callouts", "");
    const { src } = await viewer.whenLoaded();
    Object.assign(viewer, { src: undefined });
    return [src.replace(location.origin, ""), viewer.picture];
  });
  assert.deepEqual(seen, ["/sample.cgm#id(impeller)", null]);
});

test("a figure that loads while it is hidden has the zoom and the colour that it should", async (t) => {
  const figure = `<web-cgm hidden src="sample.cgm#id(impeller)" navigation-zoom="2" ${SIZE}></web-cgm>`;
  const viewer = (await show(t, MODULE + figure)).locator("web-cgm");
  await viewer.evaluate(async (viewer: WebCGMElement) => {
    await viewer.whenLoaded();
    viewer.style.setProperty("--webcgm-highlight", "lime");
    viewer.hidden = false;
  });
  exceeds((await (await Stage.in(viewer.page(), "web-cgm")).look()).coloured(GREEN).length, 100);
  assert.equal(
    await viewer.evaluate((viewer: WebCGMElement) => viewer.magnification.toFixed(6)),
    "2.000000",
  );
});
