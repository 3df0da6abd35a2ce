// Has loaders.gl walk every node of a package, and holds its corners to figures from geometry.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

import { Ellipsoid } from "@math.gl/geospatial";
import { PNG } from "pngjs";

import { walk, type Tile } from "./scene-layer.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "webcgm-place-"));
after(() => rmSync(folder, { recursive: true }));

/** In metres. The formula below neglects d² / 2R, which is under a millimetre in these cases. */
const TOLERANCE = 0.01;

type Site = [latitude: number, longitude: number, height: number];
type Corners = [lowerLeft: Site, lowerRight: Site, upperRight: Site, upperLeft: Site];

// A degree of latitude is (M + h) π / 180 metres, and one of longitude (N + h) cos φ π / 180, where
// M and N are the radii of curvature of the WGS 84 ellipsoid.
const CASES: { name: string; options: string; levels: number; corners: Corners }[] = [
  {
    // The sheet is 140 by 90 m. Turned by 30°, its upper right corner is 83.122 m east and 3.971 m
    // north of the centre, and its lower right 38.122 m east and 73.971 m south. The two degrees are
    // 111,133.52 and 78,848.07 m.
    name: "a plan",
    options: "examples/sample.cgm --at 45,9,100 --scale 1:500 --heading 30",
    levels: 4,
    corners: [
      [44.99996427, 8.9989458, 100],
      [44.99933439, 9.00048348, 100],
      [45.00003573, 9.0010542, 100],
      [45.00066561, 8.99951652, 100],
    ],
  },
  {
    // The plot is 11.2 by 109.6 inches, and so 28.448 by 278.384 m. The reader looks east, so its
    // right side is 14.224 m south of the centre. A degree of latitude is 110,852.79 m.
    name: "a long plot, upright",
    options:
      "../shared/samples/other/seismic-plot.cgm --at -30,150,20 --scale 1:100 --upright " +
      "--heading 90 --dpi 100",
    levels: 6,
    corners: [
      [-29.99987169, 150, -119.192],
      [-30.00012831, 150, -119.192],
      [-30.00012831, 150, 159.192],
      [-29.99987169, 150, 159.192],
    ],
  },
  {
    name: "a section of 18 km across the 180th meridian",
    options: "examples/sample.cgm --upright --corners 60,179.9,-3000 60.05,-179.8,0 --dpi 150",
    levels: 3,
    corners: [
      [60, 179.9, -3000],
      [60.05, -179.8, -3000],
      [60.05, -179.8, 0],
      [60, 179.9, 0],
    ],
  },
];

/** For each corner, the direction in a texture in which it is farthest. Rows count from the top. */
const OUTWARDS = [
  [-1, 1],
  [1, 1],
  [1, -1],
  [-1, -1],
];

function place(options: string): string {
  const output = join(folder, "figure.slpk");
  const command = join(root, "target/debug/webcgm-place");
  execFileSync(command, [...options.split(" "), "--quiet", "-o", output], { cwd: root });
  return output;
}

/** The metres from `site` to the nearest of the tiles' vertices that have this corner's texel. */
function miss(tiles: Tile[], corner: number, [latitude, longitude, height]: Site): number {
  const expected = Ellipsoid.WGS84.cartographicToCartesian([longitude, latitude, height]);
  const outwards = (uv: number[]) =>
    uv.reduce((sum, value, axis) => sum + value * (OUTWARDS[corner]?.[axis] ?? NaN), 0);
  const distances = tiles.map(({ vertices }) => {
    const { position } = vertices.reduce((a, b) => (outwards(b.uv) > outwards(a.uv) ? b : a));
    return Math.hypot(...position.map((value, axis) => value - (expected[axis] ?? NaN)));
  });
  return Math.min(...distances);
}

for (const { name, options, levels, corners } of CASES) {
  test(`${name} has its corners in place at every level`, async (context) => {
    const path = place(options);
    for (const version of ["1.7", "1.6"] as const) {
      const { tiles, nodeCount } = await walk(path, version);
      assert.equal(tiles.length + 1, nodeCount);
      assert.equal(tiles.at(-1)?.depth, levels);
      const misses = Array.from({ length: levels }, (_, index) => {
        const level = tiles.filter((tile) => tile.depth === index + 1);
        return corners.map((site, corner) => miss(level, corner, site));
      });
      const worst = Math.max(...misses.flat());
      context.diagnostic(`I3S ${version}: ${nodeCount} nodes, ${(1000 * worst).toFixed(2)} mm`);
      assert(worst < TOLERANCE, `the corners miss by ${JSON.stringify(misses)} m`);
      for (const { vertices, texture, fields } of tiles) {
        const { width, height } = PNG.sync.read(texture);
        assert(width <= 512 && height <= 512, "a texture is too large");
        assert.deepEqual([...new Set(vertices.map((it) => it.feature))], fields.OBJECTID);
      }
    }
  });
}

test("a hotspot is a feature with its id, name and screentip", async () => {
  const { tiles } = await walk(place("examples/sample.cgm --at 45,9,100 --dpi 40"), "1.7");
  const fields = tiles[0]?.fields ?? {};
  const row = fields.id?.indexOf("impeller\0") ?? -1;
  // loaders.gl keeps the null byte that ends each string.
  assert.deepEqual([fields.name?.[row], fields.screentip?.[row]], ["item-3\0", "Impeller\0"]);
});
