//! Class 8: segment control and segment attribute elements.

class! {
    /// An element about a segment.
    8 => Segment {
        /// `transformed` says whether the segment's own transformation applies too.
        1, 2, "COPY SEGMENT" => Copy { name: i32, matrix: Matrix, transformed: bool };
        /// The selection holds the codes of ISO 8632-3, 8.10, from 0 to 86.
        2, 2, "INHERITANCE FILTER" =>
            InheritanceFilter { selection: Vec<i16>, setting: FilterSetting };
        3, 2, "CLIP INHERITANCE" => ClipInheritance(ClipInheritance);
        4, 2, "SEGMENT TRANSFORMATION" => Transformation { name: i32, matrix: Matrix };
        5, 2, "SEGMENT HIGHLIGHTING" => Highlighting { name: i32, highlighted: bool };
        6, 2, "SEGMENT DISPLAY PRIORITY" => DisplayPriority { name: i32, priority: i32 };
        7, 2, "SEGMENT PICK PRIORITY" => PickPriority { name: i32, priority: i32 };
    }
}

/// a₁₁, a₁₂, a₂₁, a₂₂, a₁₃ and a₂₃, where x′ = a₁₁x + a₁₂y + a₁₃. The last two are VDC.
pub(crate) type Matrix = [f64; 6];

enumerated! {
    /// Where a copied primitive takes an attribute from.
    FilterSetting { StateList, Segment }
    ClipInheritance { StateList, Intersection }
}
