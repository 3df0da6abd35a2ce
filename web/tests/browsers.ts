// Firefox and WebKit: drawing in a worker, a click, search, Japanese, and a page for a plug-in.

import assert from "node:assert/strict";
import { test } from "node:test";
import { exceeds } from "../tools/measure.js";
import { Pixels, RED, rgb } from "../tools/pixels.js";
import { firefox, webkit } from "../tools/webdriver.js";
import { LEGACY, MODULE, SIZE, files, metafile, origin, pageOf } from "./harness.js";

/** The head of the sample's table, which is 184 by 11 pixels here. */
const ACCENT = rgb("#175CA0");
/** Waits until the viewer's canvas is sharp. */
const DRAWN = `await new Promise(function wait(resolve) {
  const canvas = document.querySelector("web-cgm, object span")?.shadowRoot?.querySelector("canvas");
  if (canvas?.width && !canvas.style.transform) requestAnimationFrame(resolve); else setTimeout(wait, 20, resolve);
});`;

files.set("/japan.cgm", metafile("TEXTCOLR 255 0 0; CHARHEIGHT 25; TEXT (-35,-10) FINAL '日本';"));

for (const [name, launch] of Object.entries({ Firefox: firefox, WebKit: webkit })) {
  test(`${name} runs the viewer`, { timeout: 120_000 }, async (t) => {
    const browser = await launch(origin);
    t.after(() => browser.close());
    const look = async () => {
      await browser.run(DRAWN);
      return Pixels.decode(await browser.screenshot());
    };
    const viewer = `const viewer = document.querySelector("web-cgm");`;
    const workers = `<script>let answers = 0; Worker = class extends Worker {
      constructor(...all) { super(...all); this.addEventListener("message", ({ data }) => (answers += data.type === "drawn")); } };</script>`;
    await browser.open(
      origin +
        pageOf(
          `${workers}${MODULE}<body style="margin: 0"><web-cgm src="sample.cgm" ${SIZE}></web-cgm>`,
        ),
    );
    exceeds(
      (await look()).coloured(ACCENT, { x: 352, y: 238, width: 184, height: 11 }).length,
      1500,
    );
    assert.deepEqual(
      await browser.run(
        `${viewer} return [answers > 0, viewer.search("CP-1210").length, viewer.warnings];`,
      ),
      [true, 1, []],
    );

    // Callout 3 leads to the impeller.
    await browser.click({ x: 196, y: 136 });
    await browser.run(
      `${viewer} while (viewer.magnification < 2) await new Promise(requestAnimationFrame);`,
    );
    exceeds((await look()).coloured(RED).length, 1000);

    await browser.run(`${viewer} viewer.src = "japan.cgm"; await viewer.whenLoaded();`);
    exceeds((await look()).coloured(RED).length, 3000);
    assert.deepEqual(await browser.run(`${viewer} return viewer.warnings;`), []);

    const script = `const picture = document.all.figure.getWebCGMDocument().firstPicture; picture.highlight(picture.getAppStructuresByName('item-3'), 'new')`;
    await browser.open(
      origin +
        pageOf(
          `${LEGACY}<body onload="${script}"><object id="figure" type="image/cgm" data="sample.cgm" width="560" height="360"></object>`,
        ),
    );
    exceeds((await look()).coloured(RED).length, 100);
  });
}
