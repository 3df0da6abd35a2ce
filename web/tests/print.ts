// Printing. Poppler reads what Chromium prints.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { exceeds } from "../tools/measure.js";
import { Pixels, RED, boundsOf } from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import { LEGACY, MODULE, files, metafile, show } from "./harness.js";

const poppler = (input: Buffer, program: string, ...parameters: string[]) =>
  execFileSync(program, parameters, { input, maxBuffer: Infinity });
/** Each image's horizontal resolution. */
const resolutions = (pdf: Buffer) =>
  poppler(pdf, "pdfimages", "-list", "-")
    .toString()
    .trim()
    .split("\n")
    .slice(2)
    .map((line) => Number(line.trim().split(/\s+/)[12]));

files.set("/print.cgm", metafile("FILLCOLR 255 0 0; RECT (-50,-50) (50,50);"));
files.set(
  "/raster.cgm",
  metafile("CELLARRAY (-50,50) (50,-50) (50,50) 2 1 255 (255 0 0, 0 0 255);"),
);

test("figures print as vectors, whole on one page, even if they were never near", async (t) => {
  const size = `style="width: 480px; height: 480px"`;
  // Each figure would start 200 pixels above the end of a page of 960.
  const gap = (pixels: number) => `<div style="height: ${pixels}px"></div>`;
  const figures = `${gap(760)}<web-cgm src="print.cgm" ${size}></web-cgm>${gap(280 + 960)}<web-cgm loading="lazy" src="print.cgm?lazy" ${size}></web-cgm>`;
  const page = await show(t, `${MODULE}<body style="margin: 0">${figures}`);
  await Stage.in(page, "web-cgm");
  const pdf = await page.pdf({ width: "6in", height: "10in" });
  assert.deepEqual(resolutions(pdf), []);
  const heights = [1, 2, 3, 4].map((number) => {
    const png = poppler(pdf, "pdftoppm", "-png", "-r", "24", "-f", `${number}`, "-singlefile", "-");
    return boundsOf(Pixels.decode(png).coloured(RED)).height;
  });
  assert.deepEqual(heights, [0, 120, 0, 120]);
  assert.equal(await page.locator(".paper > *").count(), 0);
});

test("a figure with a raster prints at 300 pixels to the inch, in an object too", async (t) => {
  const page = await show(
    t,
    `${LEGACY}<object type="image/cgm" data="raster.cgm" width="700" height="700"></object>`,
  );
  await Stage.in(page, "object");
  exceeds(resolutions(await page.pdf())[0] ?? 0, 299);
});
