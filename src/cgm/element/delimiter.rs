//! Class 0: delimiter elements.

use kurbo::Point;

use super::Bytes;

class! {
    /// An element that begins or ends a part of the metafile.
    0 => Delimiter<'a> {
        0, 1, "NO-OP" => NoOp;
        1, 1, "BEGIN METAFILE" => BeginMetafile(Bytes<'a>);
        2, 1, "END METAFILE" => EndMetafile;
        3, 1, "BEGIN PICTURE" => BeginPicture(Bytes<'a>);
        4, 1, "BEGIN PICTURE BODY" => BeginPictureBody;
        5, 1, "END PICTURE" => EndPicture;
        6, 2, "BEGIN SEGMENT" => BeginSegment(i32);
        7, 2, "END SEGMENT" => EndSegment;
        8, 2, "BEGIN FIGURE" => BeginFigure;
        9, 2, "END FIGURE" => EndFigure;
        13, 3, "BEGIN PROTECTION REGION" => BeginProtectionRegion(i32);
        14, 3, "END PROTECTION REGION" => EndProtectionRegion;
        15, 3, "BEGIN COMPOUND LINE" => BeginCompoundLine;
        16, 3, "END COMPOUND LINE" => EndCompoundLine;
        17, 3, "BEGIN COMPOUND TEXT PATH" => BeginCompoundTextPath;
        18, 3, "END COMPOUND TEXT PATH" => EndCompoundTextPath;
        19, 3, "BEGIN TILE ARRAY" => BeginTileArray(TileArray);
        20, 3, "END TILE ARRAY" => EndTileArray;
        21, 4, "BEGIN APPLICATION STRUCTURE" =>
            BeginStructure { id: Bytes<'a>, kind: Bytes<'a>, inheritance: Inheritance };
        22, 4, "BEGIN APPLICATION STRUCTURE BODY" => BeginStructureBody;
        23, 4, "END APPLICATION STRUCTURE" => EndStructure;
    }
}

/// The parameters of BEGIN TILE ARRAY. Each pair is in path direction, then in line direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TileArray {
    pub position: Point,
    pub cell_path: CellPath,
    pub line_progression: LineProgression,
    pub tiles: [i32; 2],
    pub cells_per_tile: [i32; 2],
    /// Despite the standard's name for it, cells per VDC unit.
    pub cell_size: [f64; 2],
    pub image_offset: [i32; 2],
    pub image_cells: [i32; 2],
}

enumerated! {
    /// The direction of a row of cells, from the positive x axis.
    CellPath { Degrees0, Degrees90, Degrees180, Degrees270 }
    /// The direction from row to row, from the cell path.
    LineProgression { Degrees90, Degrees270 }
    /// Where an application structure takes its first attributes from.
    Inheritance { StateList, ApplicationStructure }
}
