//! Attribute elements. Indexes and enumerated values are the codes of ISO 8632-3, 8.7.

use crate::parameter::{colour, flag, interior_vectors, reals};
use crate::{Cgm, Ink, Interior, Measure, P, Real, Xy, vdc};

/// Declares attributes of one parameter, from its type and its encoding.
macro_rules! attributes {
    ($type:ty, $encode:expr => $($(#[$doc:meta])* $name:ident $id:literal),* $(,)?) => {$(
        $(#[$doc])*
        pub fn $name(self, value: $type) -> Self {
            self.element(5, $id, [$encode(value)])
        }
    )*};
}

fn real(value: impl Real) -> P {
    P::Real(value.into())
}

impl Cgm {
    attributes! { i32, P::Index =>
        line_bundle_index 1, line_type 2, marker_bundle_index 5, marker_type 6,
        text_bundle_index 9, text_font_index 10, character_set_index 19,
        alternate_character_set_index 20, fill_bundle_index 21, hatch_index 24, pattern_index 25,
        edge_bundle_index 26, edge_type 27,
        /// 1 is unspecified, 2 mitre, 3 round and 4 bevel.
        line_join 38,
        /// 1 is unspecified, 2 continue, 3 restart and 4 adaptive continue.
        line_type_continuation 39,
        /// 1 is basic, 2 boxed-cap, 3 boxed-all, 4 isotropic-cap, 5 isotropic-all and 6 justified.
        restricted_text_type 42,
        edge_join 45, edge_type_continuation 46,
    }

    attributes! { impl Into<Ink>, colour =>
        line_colour 4, marker_colour 8, text_colour 14, fill_colour 23, edge_colour 29,
    }

    attributes! { impl Real, real =>
        character_expansion_factor 12, character_spacing 13,
        line_type_initial_offset 40, edge_type_initial_offset 47,
    }

    attributes! { i16, P::Enumerated =>
        /// 0 is string, 1 character and 2 stroke.
        text_precision 11,
        /// 0 is right, 1 left, 2 up and 3 down.
        text_path 17,
    }

    attributes! { bool, flag => edge_visibility 30 }
    attributes! { i32, P::Identifier => pick_identifier 36 }

    pub fn line_width(self, width: impl Real) -> Self {
        self.element(5, 3, [P::Size(Measure::Line, width.into())])
    }

    pub fn marker_size(self, size: impl Real) -> Self {
        self.element(5, 7, [P::Size(Measure::Marker, size.into())])
    }

    pub fn edge_width(self, width: impl Real) -> Self {
        self.element(5, 28, [P::Size(Measure::Edge, width.into())])
    }

    pub fn character_height(self, height: impl Real) -> Self {
        self.element(5, 15, [P::Vdc(height.into())])
    }

    pub fn character_orientation(self, up: impl Xy, base: impl Xy) -> Self {
        self.element(5, 16, vdc(&[up.pair(), base.pair()]))
    }

    /// Horizontal: normal, left, centre, right. Vertical: normal, top, cap, half, base, bottom.
    /// Both count from 0.
    pub fn text_alignment(self, horizontal: i16, vertical: i16) -> Self {
        self.alignment(horizontal, vertical, (0, 0))
    }

    pub fn continuous_text_alignment(self, horizontal: impl Real, vertical: impl Real) -> Self {
        self.alignment(4, 6, (horizontal, vertical))
    }

    fn alignment(self, horizontal: i16, vertical: i16, continuous: impl Xy) -> Self {
        let head = vec![P::Enumerated(horizontal), P::Enumerated(vertical)];
        self.element(5, 18, [head, reals(&continuous.xy())].concat())
    }

    pub fn interior_style(self, style: Interior) -> Self {
        self.element(5, 22, [P::Enumerated(style as i16)])
    }

    /// INTERIOR STYLE solid and FILL COLOUR.
    pub fn solid(self, ink: impl Into<Ink>) -> Self {
        self.interior_style(Interior::Solid).fill_colour(ink)
    }

    /// EDGE VISIBILITY on, EDGE COLOUR and EDGE WIDTH.
    pub fn edged(self, ink: impl Into<Ink>, width: impl Real) -> Self {
        self.edge_visibility(true).edge_colour(ink).edge_width(width)
    }

    pub fn fill_reference_point(self, point: impl Xy) -> Self {
        self.element(5, 31, vdc(&[point]))
    }

    pub fn pattern_size(self, height: impl Xy, width: impl Xy) -> Self {
        self.element(5, 33, interior_vectors(&[height.pair(), width.pair()]))
    }

    pub fn colour_table(self, start: i32, colours: &[impl Into<Ink> + Clone]) -> Self {
        let colours = colours.iter().cloned().map(colour);
        self.element(5, 34, [colour(start)].into_iter().chain(colours).collect::<Vec<_>>())
    }

    /// Each pair is an aspect, from 0 (line type) to 17 (edge colour), and whether it is bundled.
    pub fn aspect_source_flags(self, flags: &[(i16, bool)]) -> Self {
        let pairs = flags.iter().flat_map(|&(aspect, on)| [P::Enumerated(aspect), flag(on)]);
        self.element(5, 35, pairs.collect::<Vec<_>>())
    }

    /// Caps: 1 unspecified, 2 butt, 3 round, 4 projecting square, 5 triangle.
    /// Dash caps: 1 unspecified, 2 butt, 3 match.
    pub fn line_cap(self, cap: i32, dash_cap: i32) -> Self {
        self.element(5, 37, [P::Index(cap), P::Index(dash_cap)])
    }

    pub fn edge_cap(self, cap: i32, dash_cap: i32) -> Self {
        self.element(5, 44, [P::Index(cap), P::Index(dash_cap)])
    }

    pub fn text_score_type(self, scores: &[(i32, bool)]) -> Self {
        let pairs = scores.iter().flat_map(|&(score, on)| [P::Index(score), flag(on)]);
        self.element(5, 41, pairs.collect::<Vec<_>>())
    }

    /// Styles: 1 parallel (one vector), 2 elliptical and 3 triangular (two vectors).
    pub fn interpolated_interior(
        self,
        style: i32,
        vectors: &[impl Xy],
        stages: &[f64],
        colours: &[impl Into<Ink> + Clone],
    ) -> Self {
        let parameters = [
            vec![P::Index(style)],
            interior_vectors(vectors),
            vec![P::Integer(stages.len() as i32)],
            reals(stages),
            colours.iter().cloned().map(colour).collect(),
        ];
        self.element(5, 43, parameters.concat())
    }
}
