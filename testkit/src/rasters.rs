//! Cell arrays, tiles and patterns.

use crate::parameter::{colour, flag, integers, reals};
use crate::{Cgm, Ink, P, Xy, vdc};

/// The parameters of BEGIN TILE ARRAY. Each pair is in path direction, then in line direction.
#[derive(Clone, Copy, Debug)]
pub struct TileArray {
    pub position: (f64, f64),
    /// In quarter turns.
    pub cell_path: i16,
    /// 0 is 90°, and 1 is 270°.
    pub line_progression: i16,
    pub tiles: [i32; 2],
    pub cells_per_tile: [i32; 2],
    /// Cells per VDC unit.
    pub cell_size: [f64; 2],
    pub image_offset: [i32; 2],
    pub image_cells: [i32; 2],
}

impl TileArray {
    /// One tile of one cell per VDC unit, whose rows run down from `top_left`.
    pub fn new(top_left: impl Xy, cells: [i32; 2]) -> Self {
        Self {
            position: top_left.pair(),
            cell_path: 0,
            line_progression: 1,
            tiles: [1, 1],
            cells_per_tile: cells,
            cell_size: [1.0, 1.0],
            image_offset: [0, 0],
            image_cells: cells,
        }
    }
}

impl Cgm {
    /// A packed cell array at 8 bits for each index or component, with `columns` cells in a row.
    /// The corners are P, Q and R: the first row runs from P to R.
    pub fn cell_array(
        self,
        corners: [impl Xy; 3],
        columns: usize,
        cells: &[impl Into<Ink> + Clone],
    ) -> Self {
        let size = [columns, cells.len() / columns].map(|count| count as i32);
        self.cell_array_data(corners, size, 8, true, &packed(columns, cells))
    }

    /// A cell array whose colour list is `data` as it stands.
    pub fn cell_array_data(
        self,
        corners: [impl Xy; 3],
        [nx, ny]: [i32; 2],
        precision: i32,
        packed: bool,
        data: &[u8],
    ) -> Self {
        let mut parameters = [vdc(&corners), integers(&[nx, ny, precision])].concat();
        parameters.extend([flag(packed), P::Bytes(data.into())]);
        self.element(4, 9, parameters)
    }

    pub fn begin_tile_array(self, array: TileArray) -> Self {
        let parameters = [
            vdc(&[array.position]),
            vec![P::Enumerated(array.cell_path), P::Enumerated(array.line_progression)],
            integers(&array.tiles),
            integers(&array.cells_per_tile),
            reals(&array.cell_size),
            integers(&array.image_offset),
            integers(&array.image_cells),
        ];
        self.element(0, 19, parameters.concat())
    }

    /// `record` holds the members of the method-specific parameters.
    pub fn bitonal_tile(
        self,
        compression: i32,
        row_padding: i32,
        [background, foreground]: [impl Into<Ink>; 2],
        record: &[(i32, Vec<P>)],
        data: &[u8],
    ) -> Self {
        let mut parameters = vec![P::Index(compression), P::Integer(row_padding)];
        parameters.extend([colour(background), colour(foreground)]);
        parameters.extend([P::Record(record.into()), P::Bytes(data.into())]);
        self.element(4, 28, parameters)
    }

    /// `record` holds the members of the method-specific parameters.
    pub fn tile(
        self,
        compression: i32,
        row_padding: i32,
        precision: i32,
        record: &[(i32, Vec<P>)],
        data: &[u8],
    ) -> Self {
        let mut parameters = vec![P::Index(compression), P::Integer(row_padding)];
        parameters.extend([P::Integer(precision), P::Record(record.into()), P::Bytes(data.into())]);
        self.element(4, 29, parameters)
    }

    /// A pattern at 8 bits for each index or component, with `columns` cells in a row.
    pub fn pattern_table(
        self,
        index: i32,
        columns: usize,
        cells: &[impl Into<Ink> + Clone],
    ) -> Self {
        let size = integers(&[columns as i32, (cells.len() / columns) as i32, 8]);
        let data = P::Bytes(packed(columns, cells));
        self.element(5, 32, [vec![P::Index(index)], size, vec![data]].concat())
    }
}

/// Rows of bytes that start on word boundaries.
fn packed(columns: usize, cells: &[impl Into<Ink> + Clone]) -> Vec<u8> {
    let mut data = Vec::new();
    for row in cells.chunks(columns) {
        for cell in row {
            match cell.clone().into() {
                Ink::Index(index) => data.push(index as u8),
                Ink::Direct(components) => data.extend(components.iter().map(|&c| c as u8)),
            }
        }
        data.resize(data.len().next_multiple_of(2), 0);
    }
    data
}
