//! Delimiters within a picture, and control, escape, external and segment elements.

use crate::parameter::{colour, flag, reals};
use crate::{Cgm, Format, Ink, P, Real, Xy, data_type, vdc};

macro_rules! without_parameters {
    ($($name:ident $class:literal $id:literal,)*) => {$(
        pub fn $name(self) -> Self {
            self.element($class, $id, [])
        }
    )*};
}

impl Cgm {
    without_parameters! {
        no_op 0 0,
        end_segment 0 7,
        begin_figure 0 8,
        end_figure 0 9,
        end_protection_region 0 14,
        begin_compound_line 0 15,
        end_compound_line 0 16,
        begin_compound_text_path 0 17,
        end_compound_text_path 0 18,
        end_tile_array 0 20,
        end_structure 0 23,
        new_region 3 10,
        connecting_edge 4 21,
    }

    pub fn begin_segment(self, name: i32) -> Self {
        self.element(0, 6, [P::Identifier(name)])
    }

    pub fn begin_protection_region(self, index: i32) -> Self {
        self.element(0, 13, [P::Index(index)])
    }

    pub fn vdc_integer_precision(self, bits: i32) -> Self {
        self.element(3, 1, [P::Integer(bits)])
    }

    pub fn vdc_real_precision(self, format: Format) -> Self {
        self.element(3, 2, format.parameters())
    }

    pub fn auxiliary_colour(self, ink: impl Into<Ink>) -> Self {
        self.element(3, 3, [colour(ink)])
    }

    pub fn transparency(self, on: bool) -> Self {
        self.element(3, 4, [flag(on)])
    }

    pub fn clip_rectangle(self, first: impl Xy, second: impl Xy) -> Self {
        self.element(3, 5, vdc(&[first.pair(), second.pair()]))
    }

    pub fn clip_indicator(self, on: bool) -> Self {
        self.element(3, 6, [flag(on)])
    }

    pub fn save_primitive_context(self, name: i32) -> Self {
        self.element(3, 11, [P::Identifier(name)])
    }

    pub fn restore_primitive_context(self, name: i32) -> Self {
        self.element(3, 12, [P::Identifier(name)])
    }

    /// The indicator is 1 for off, 2 for clip and 3 for shield.
    pub fn protection_region_indicator(self, index: i32, indicator: i32) -> Self {
        self.element(3, 17, [P::Index(index), P::Index(indicator)])
    }

    /// 0 is off, 1 non-tangential and 2 axis-tangential.
    pub fn generalized_text_path_mode(self, mode: i16) -> Self {
        self.element(3, 18, [P::Enumerated(mode)])
    }

    pub fn mitre_limit(self, limit: impl Real) -> Self {
        self.element(3, 19, reals(&[limit]))
    }

    pub fn transparent_cell_colour(self, on: bool, ink: impl Into<Ink>) -> Self {
        self.element(3, 20, [flag(on), colour(ink)])
    }

    /// The data is a [`P::Record`] or a [`P::String`].
    pub fn escape(self, id: i32, data: P) -> Self {
        self.element(6, 1, [P::Integer(id), data])
    }

    /// Escape 45, from 0 (transparent) to 1.
    pub fn alpha(self, alpha: impl Real) -> Self {
        self.escape(45, P::Record(vec![(data_type::REAL, reals(&[alpha]))]))
    }

    pub fn message(self, text: &str) -> Self {
        self.element(7, 1, [flag(false), P::Name(text.into())])
    }

    pub fn application_data(self, id: i32, data: &[u8]) -> Self {
        self.element(7, 2, [P::Integer(id), P::String(data.into())])
    }

    /// The matrix is a₁₁, a₁₂, a₂₁, a₂₂, a₁₃, a₂₃.
    pub fn copy_segment(self, name: i32, matrix: [impl Real; 6], transformed: bool) -> Self {
        self.element(8, 1, [named_matrix(name, matrix), vec![flag(transformed)]].concat())
    }

    /// The selection holds codes of ISO 8632-3, 8.10.
    pub fn inheritance_filter(self, selection: &[i16], from_segment: bool) -> Self {
        let selection = selection.iter().copied().map(P::Enumerated);
        self.element(8, 2, selection.chain([flag(from_segment)]).collect::<Vec<_>>())
    }

    pub fn clip_inheritance(self, intersection: bool) -> Self {
        self.element(8, 3, [flag(intersection)])
    }

    pub fn segment_transformation(self, name: i32, matrix: [impl Real; 6]) -> Self {
        self.element(8, 4, named_matrix(name, matrix))
    }

    pub fn segment_display_priority(self, name: i32, priority: i32) -> Self {
        self.element(8, 6, [P::Identifier(name), P::Integer(priority)])
    }
}

fn named_matrix(name: i32, matrix: [impl Real; 6]) -> Vec<P> {
    [vec![P::Identifier(name)], reals(&matrix[..4]), vdc(&[(matrix[4], matrix[5])])].concat()
}
