// Zooming and panning. A point of the picture must stay under the pointer that holds it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { type Box, type Pixels, type Point, RED, boundsOf, centre } from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import { MODULE, SIZE, callout, files, metafile, sample, show } from "./harness.js";

files.set("/square.cgm", metafile("FILLCOLR 255 0 0; RECT (-30,10) (-20,20);"));
const SQUARE = `src="square.cgm"`;
/** Where the square is at first, at 3.6 pixels to a unit. */
const START = { x: 190, y: 126, side: 36 };

type Square = Point & { side: number };

async function squareIs(stage: Stage, square: Square): Promise<void> {
  showsSquare(await stage.look(), square);
}

function showsSquare(seen: Pixels, { x, y, side }: Square): void {
  const box: Box = boundsOf(seen.coloured(RED, seen.box, 128));
  assert(
    Math.hypot(centre(box).x - x, centre(box).y - y, box.width - side) < 2,
    JSON.stringify(box),
  );
}

async function drag(stage: Stage, from: Point, to: Point): Promise<void> {
  await stage.hover(from);
  await stage.page.mouse.down();
  const { x, y } = await stage.inWindow(to);
  await stage.page.mouse.move(x, y, { steps: 3 });
  await stage.page.mouse.up();
}

test("the wheel zooms about the pointer, a drag pans, and the button fits", async (t) => {
  const stage = await sample(t, SQUARE);
  await squareIs(stage, START);
  await stage.hover(START);
  await stage.page.mouse.wheel(0, -300);
  await squareIs(stage, { ...START, side: 72 });
  await drag(stage, START, { x: 120, y: 200 });
  await squareIs(stage, { x: 120, y: 200, side: 72 });
  await stage.page.getByRole("button", { name: "Fit" }).click();
  await squareIs(stage, START);
});

test("two fingers zoom and pan at once", async (t) => {
  const stage = await sample(t, SQUARE, { hasTouch: true });
  const session = await stage.page.context().newCDPSession(stage.page);
  const touch = async (type: "touchStart" | "touchMove", { x, y }: Point, spread: number) => {
    const touchPoints = [
      await stage.inWindow({ x: x - spread, y }),
      await stage.inWindow({ x: x + spread, y }),
    ];
    await session.send("Input.dispatchTouchEvent", { type, touchPoints });
  };
  await touch("touchStart", START, 30);
  await touch("touchMove", { x: 210, y: 140 }, 60);
  await touch("touchMove", { x: 230, y: 160 }, 90);
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await squareIs(stage, { x: 230, y: 160, side: 108 });
});

test("the keys zoom, pan and fit", async (t) => {
  const stage = await sample(t, SQUARE);
  for (const key of ["Tab", "+", "+", "ArrowLeft"]) await stage.page.keyboard.press(key);
  await squareIs(stage, { x: 280 - 2 * 90 + 45, y: 180 - 2 * 54, side: 72 });
  await stage.page.keyboard.press("0");
  await squareIs(stage, START);
});

test("without a worker, a slow picture is stretched until the gesture rests, but not to fit", async (t) => {
  const slow =
    "<script>delete window.Worker; let now = 0; performance.now = () => (now += 100);</script>";
  const page = await show(t, `${slow}${MODULE}<web-cgm ${SQUARE} ${SIZE}></web-cgm>`);
  const stage = await Stage.in(page, "web-cgm");
  for (const key of ["Tab", "+", "+", "+", "+"]) await page.keyboard.press(key);
  assert.deepEqual((await stage.look()).coloured(RED, stage.box, 128), []);
  // From here on no gesture rests.
  await page.evaluate("setTimeout = () => 0; undefined");
  await page.keyboard.press("0");
  await squareIs(stage, START);
  for (const key of ["+", "+"]) await page.keyboard.press(key);
  assert.equal(await stage.element.locator(".sharp[style*=transform]").count(), 1);
  showsSquare(await stage.glance(), { x: 280 - 2 * 90, y: 180 - 2 * 54, side: 72 });
});

test("a fixed viewer does not move", async (t) => {
  const stage = await sample(t, `${SQUARE} fixed`);
  await drag(stage, START, { x: 300, y: 200 });
  await stage.page.mouse.wheel(0, -300);
  await stage.page.keyboard.press("+");
  await squareIs(stage, START);
  assert.equal(await stage.page.getByRole("button").count(), 0);
});

test("a drag that starts on a link does not follow it, and a tap does", async (t) => {
  const stage = await sample(t, "", { hasTouch: true });
  await drag(stage, callout(stage), stage.at(118, 112));
  assert.equal(await stage.element.getAttribute("src"), "sample.cgm");
  await stage.element.tap({ position: callout(stage) });
  await stage.page.locator(`web-cgm[src$="#id(impeller,zoom+newHighlight)"]`).waitFor();
});
