//! Pages and data for rasters.

use testkit::{BLACK, BLUE, Cgm, GREEN, RED, TileArray, YELLOW};

pub use super::chart::*;

pub fn page(width: i32, height: i32) -> Cgm {
    Cgm::new(width, height).background_colour(PAPER)
}

/// A page whose indexes 0 to 5 are `~#rgby`.
pub fn indexed_page(width: i32, height: i32) -> Cgm {
    page(width, height).indexed_colour().colour_table(1, &[BLACK, RED, GREEN, BLUE, YELLOW])
}

/// The corners of a cell array that fills a page, with its first cell at the top left.
pub fn whole(width: i32, height: i32) -> [(i32, i32); 3] {
    [(0, height), (width, 0), (width, height)]
}

/// A page that is filled by the one tile that `tile` adds.
pub fn one_tile(width: i32, height: i32, tile: impl FnOnce(Cgm) -> Cgm) -> Cgm {
    let array = TileArray::new((0, height), [width, height]);
    tile(page(width, height).begin_tile_array(array)).end_tile_array()
}

/// Packs `(value, bits)` pairs, and pads each row to a multiple of `padding` bits.
pub fn pack(rows: &[Vec<(u32, u32)>], padding: usize) -> Vec<u8> {
    let mut bits = Vec::new();
    for row in rows {
        bits.extend(row.iter().flat_map(|&(value, n)| (0..n).rev().map(move |i| value >> i & 1)));
        bits.resize(bits.len().next_multiple_of(padding), 0);
    }
    bits.chunks(8)
        .map(|byte| byte.iter().zip(0..).map(|(&b, i)| (b as u8) << (7 - i)).sum())
        .collect()
}

/// Rows of `.` and `#` as bits.
pub fn bits(rows: &[&str]) -> Vec<Vec<(u32, u32)>> {
    rows.iter().map(|row| row.chars().map(|c| (u32::from(c == '#'), 1)).collect()).collect()
}

pub fn hex(digits: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}
