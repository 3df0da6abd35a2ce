//! Cell arrays and tile arrays (T.15.8, T.19.9, T.19.28, T.19.29, 6.18).

use super::findings::{CGM, Clause, Findings};
use crate::cgm::element::{
    CellArray, CellPath, Delimiter, Element, Member, Primitive, Tile, TileArray,
};

const MOST_CELLS: u64 = 1 << 30;
const JPEG: i32 = 7;

#[derive(Default)]
pub(super) struct Rasters {
    /// The tiles that the open tile array announces, and those that it has had.
    tiles: Option<(u64, u64)>,
}

impl Rasters {
    pub fn element(&mut self, element: &Element<'_>, findings: &mut Findings) {
        match element {
            Element::Primitive(Primitive::CellArray(array)) => check_cell_array(array, findings),
            Element::Delimiter(Delimiter::BeginTileArray(array)) => {
                self.tiles = Some((check_tile_array(array, findings), 0));
            }
            Element::Primitive(Primitive::BitonalTile { tile, .. }) => {
                self.check_tile(tile, &[2, 5, 6], 1, findings);
            }
            Element::Primitive(Primitive::Tile { tile, colour_precision }) => {
                self.check_tile(tile, &[5, 6, JPEG, 9], 2, findings);
                if tile.compression == JPEG {
                    check_jpeg(tile, *colour_precision, findings);
                }
            }
            Element::Delimiter(Delimiter::EndTileArray) => {
                if let Some((announced, seen)) = self.tiles.take().filter(|it| it.0 != it.1) {
                    findings.error(CGM, format!("the array has {seen} tiles, not {announced}"));
                }
            }
            _ => {}
        }
    }

    /// WebCGM 1.0 also had the compression types from 0 to `retired`.
    fn check_tile(&mut self, tile: &Tile<'_>, allowed: &[i32], retired: i32, out: &mut Findings) {
        if let Some((_, seen)) = &mut self.tiles {
            *seen += 1;
        }
        let what = format!("compression type {}", tile.compression);
        if (0..=retired).contains(&tile.compression) {
            out.retired(out.clause, &what);
        } else if !allowed.contains(&tile.compression) {
            out.breach(format!("{what} is not one of {allowed:?}"));
        }
    }
}

/// Checks both counts of a grid, and gives their product.
fn grid(counts: [i32; 2], what: &str, most: u64, findings: &mut Findings) -> u64 {
    if counts.iter().any(|&count| count < 1) {
        findings.cgm_error(findings.clause, format!("the number of {what} is not positive"));
    }
    let counts = counts.map(|count| u64::try_from(count).unwrap_or(0));
    findings.at_most(findings.clause, what, counts[0].max(counts[1]), most);
    counts[0] * counts[1]
}

fn check_cell_array(array: &CellArray<'_>, findings: &mut Findings) {
    grid([array.nx, array.ny], "cells along a side", 32_768, findings);
    let [p, q, r] = array.corners;
    if (r - p).cross(q - r) == 0.0 {
        findings.breach("it has no area");
    } else if p.y != r.y || q.x != r.x {
        findings.breach("it is rotated or skewed");
    }
}

fn check_tile_array(array: &TileArray, findings: &mut Findings) -> u64 {
    if array.cell_path != CellPath::Degrees0 {
        findings.breach("the cell path is not 0°");
    }
    let tiles = grid(array.tiles, "tiles along a side", 64, findings);
    let longest = if tiles > 1 { 4096 } else { u64::MAX };
    let cells = grid(array.cells_per_tile, "cells along a tile's side", longest, findings);
    findings.at_most(findings.clause, "cells", tiles.saturating_mul(cells), MOST_CELLS);
    tiles
}

fn check_jpeg(tile: &Tile<'_>, precision: i32, findings: &mut Findings) {
    const CLAUSE: Clause = Clause::Section("6.18");
    if !matches!(precision, 0 | 8) {
        findings.error(CLAUSE, format!("a JPEG tile has a colour precision of 8, not {precision}"));
    }
    let mut values = tile.parameters.iter().flat_map(Member::integers);
    if !matches!((values.next(), values.next()), (Some(0..=4), _) | (Some(5), Some(0..=5))) {
        let message = "its parameters lack a colour model from 0 to 5, or the submodel of model 5";
        findings.error(CLAUSE, message);
    }
}
