// Pages that were written for a plug-in (3.4).

import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import { type Box, RED, YELLOW, boundsOf } from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import { LEGACY, companion, files, metafile, show } from "./harness.js";

const OBJECT = `<object id="cgm" type="image/cgm;Version=4;ProfileId=WebCGM" width="400" height="200"`;
files.set("/quarter.cgm", metafile("FILLCOLR 255 0 0; RECT (-50,0) (0,50);"));

async function withParameters(t: TestContext, parameters: Record<string, string>): Promise<Stage> {
  const params = Object.entries(parameters).map(
    ([name, value]) => `<param name="${name}" value="${value}">`,
  );
  const page = await show(
    t,
    `${LEGACY}<body bgcolor="yellow">${OBJECT} data="quarter.cgm">${params.join("")}No plug-in</object>`,
  );
  return Stage.in(page, "object");
}

test("body onload can load a metafile and a companion file, and use them at once", async (t) => {
  files.set("/sync.xml", companion(`<bindById apsid="shaft" screentip="Welle ø8"/>`));
  const script = `var d = document.getElementById('cgm').getWebCGMDocument(); d.src = 'sample.cgm';
    d.firstPicture.applyCompanionFile('sync.xml');
    document.title = d.firstPicture.getAppStructureById('shaft').getAppStructureAttr('screentip') + WebCGMNode.ATTR_NODE`;
  const page = await show(t, `${LEGACY}<body onload="${script}">${OBJECT}></object>`);
  assert.equal(await page.title(), "Welle ø85");
});

test("a page's own translate() is not hidden by the property that elements have gained", async (t) => {
  const page = await show(
    t,
    `${LEGACY}<script>function translate() { document.title = "moved"; }</script><button onclick="translate()">Move</button>`,
  );
  await page.getByText("Move").click();
  assert.equal(await page.title(), "moved");
});

test("the onload parameter runs with the metafile open, and the fallback content is not shown", async (t) => {
  const handler = `<script>function ready(evt) { document.title = evt.type + " " + cgm.getWebCGMDocument().metafileID; }</script>`;
  const page = await show(
    t,
    `${LEGACY}${OBJECT} data="sample.cgm"><param name="OnLoad" value="ready(evt);"><p>No plug-in</p></object>${handler}`,
  );
  assert.equal(await page.title(), "load sample");
  assert.equal(await page.getByText("No plug-in").isHidden(), true);
});

test("mapping, alignment and viewport place the picture", async (t) => {
  const cases: [Record<string, string>, Box][] = [
    [{}, { x: 100, y: 0, width: 100, height: 100 }],
    [{ HALIGN: "Right" }, { x: 200, y: 0, width: 100, height: 100 }],
    [
      { mapping: "fill", valign: "top" },
      { x: 0, y: 0, width: 200, height: 200 },
    ],
    [{ viewport: "-25 25 25 0" }, { x: 0, y: 0, width: 200, height: 200 }],
    [{ viewport: "0% 25% 100% 75%" }, { x: 0, y: 0, width: 200, height: 100 }],
  ];
  for (const [parameters, box] of cases) {
    assert.deepEqual(
      boundsOf((await (await withParameters(t, parameters)).look()).coloured(RED)),
      box,
      JSON.stringify(parameters),
    );
  }
});

test("the background parameter lets the page show through", async (t) => {
  const corner = { x: 250, y: 150 };
  assert.deepEqual((await (await withParameters(t, {})).look()).at(corner), [255, 255, 255]);
  assert.deepEqual(
    (await (await withParameters(t, { background: "Disable" })).look()).at(corner),
    YELLOW,
  );
});

test("an object that a script adds comes to life, and is freed when it is removed", async (t) => {
  const page = await show(t, `${LEGACY}<body><object id="other" type="text/plain"></object>`);
  await page.evaluate(
    (html) => document.body.insertAdjacentHTML("beforeend", html),
    `${OBJECT} data="sample.cgm"></object>`,
  );
  const stage = await Stage.in(page, "#cgm");
  assert.equal(
    await page.evaluate(
      () => Reflect.get(document.querySelector("#other") ?? {}, "getWebCGMDocument") === undefined,
    ),
    true,
  );
  const afterwards = await stage.ask(async (picture) => {
    document.querySelector("#cgm")?.remove();
    await new Promise(requestAnimationFrame);
    return Promise.resolve()
      .then(() => picture.pictid)
      .catch(String);
  });
  assert.match(afterwards, /closed/);
});

test("a frame or a link that leads straight to a metafile shows it", async (t) => {
  const page = await show(
    t,
    `${LEGACY}<iframe name="figure" src="quarter.cgm"></iframe><a href="sample.cgm#shaft" target="figure">Shaft</a>`,
  );
  const frame = page.frame("figure") ?? assert.fail();
  await Stage.in(frame, "web-cgm", "quarter.cgm");
  await page.getByText("Shaft").click();
  await Stage.in(frame, "web-cgm", "sample.cgm#shaft");
});
