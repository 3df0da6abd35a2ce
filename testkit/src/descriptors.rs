//! Metafile descriptor and picture descriptor elements.

use crate::parameter::{colour, flag, integers, interior_vectors};
use crate::{Cgm, Element, Format, Ink, Interior, Measure, Mode, P, Real, Xy, replace, vdc};

impl Cgm {
    pub fn version(self, version: i32) -> Self {
        self.descriptor(1, 1, [P::Integer(version)])
    }

    pub fn description(self, text: &str) -> Self {
        self.descriptor(1, 2, [P::Name(text.into())])
    }

    /// Integer VDC of this many bits, from the start of each picture.
    pub fn integer_vdc(self, bits: i32) -> Self {
        self.vdc_type(0, (3, 1), vec![P::Integer(bits)])
    }

    /// Real VDC of this form, from the start of each picture.
    pub fn real_vdc(self, format: Format) -> Self {
        self.vdc_type(1, (3, 2), format.parameters().into())
    }

    fn vdc_type(mut self, vdc_type: i16, code: (u8, u8), parameters: Vec<P>) -> Self {
        replace(&mut self.defaults, Element { code, parameters });
        self.descriptor(1, 3, [P::Enumerated(vdc_type)])
    }

    pub fn integer_precision(self, bits: i32) -> Self {
        self.descriptor(1, 4, [P::Integer(bits)])
    }

    pub fn real_precision(self, format: Format) -> Self {
        self.descriptor(1, 5, format.parameters())
    }

    pub fn index_precision(self, bits: i32) -> Self {
        self.descriptor(1, 6, [P::Integer(bits)])
    }

    pub fn colour_precision(self, bits: i32) -> Self {
        self.descriptor(1, 7, [P::Integer(bits)])
    }

    pub fn colour_index_precision(self, bits: i32) -> Self {
        self.descriptor(1, 8, [P::Integer(bits)])
    }

    pub fn maximum_colour_index(self, index: i32) -> Self {
        self.descriptor(1, 9, [colour(index)])
    }

    pub fn colour_value_extent(self, min: impl Into<Ink>, max: impl Into<Ink>) -> Self {
        self.descriptor(1, 10, [colour(min), colour(max)])
    }

    /// Pairs of class and id.
    pub fn element_list(self, pairs: &[(i32, i32)]) -> Self {
        let codes = pairs.iter().flat_map(|&(class, id)| [P::Index(class), P::Index(id)]);
        self.descriptor(1, 11, [integers(&[pairs.len() as i32]), codes.collect()].concat())
    }

    pub fn font_list(self, names: &[&str]) -> Self {
        self.descriptor(1, 13, names.iter().map(|&name| P::Name(name.into())).collect::<Vec<_>>())
    }

    /// Pairs of type and tail, such as `(4, "/I")` for UTF-8.
    pub fn character_set_list(self, sets: &[(i16, &str)]) -> Self {
        let sets =
            sets.iter().flat_map(|&(kind, tail)| [P::Enumerated(kind), P::Name(tail.into())]);
        self.descriptor(1, 14, sets.collect::<Vec<_>>())
    }

    pub fn character_coding_announcer(self, coding: i16) -> Self {
        self.descriptor(1, 15, [P::Enumerated(coding)])
    }

    pub fn name_precision(self, bits: i32) -> Self {
        self.descriptor(1, 16, [P::Integer(bits)])
    }

    pub fn maximum_vdc_extent(self, first: impl Xy, second: impl Xy) -> Self {
        self.descriptor(1, 17, [vdc(&[first]), vdc(&[second])].concat())
    }

    /// With a model of four components (4, 6 or 8), it also drops the background colour.
    pub fn colour_model(self, model: i32) -> Self {
        let cgm = self.descriptor(1, 19, [P::Index(model)]);
        if matches!(model, 4 | 6 | 8) { cgm.without(2, 7) } else { cgm }
    }

    /// Each property is an indicator, a data type code and values; its priority is 1.
    pub fn font_properties(mut self, properties: &[(i32, i32, Vec<P>)]) -> Self {
        let parameters = properties.iter().flat_map(|(indicator, data_type, values)| {
            [P::Index(*indicator), P::Integer(1), P::Record(vec![(*data_type, values.clone())])]
        });
        self.descriptor.push(Element { code: (1, 21), parameters: parameters.collect() });
        self
    }

    /// Metric scaling, in millimetres per VDC unit.
    pub fn scaling_mode(self, factor: impl Real) -> Self {
        self.picture_descriptor(2, 1, [flag(true), P::Float(factor.into())])
    }

    pub fn abstract_scaling(self) -> Self {
        self.picture_descriptor(2, 1, [flag(false), P::Float(0.0)])
    }

    pub fn indexed_colour(self) -> Self {
        self.mode(2, 0)
    }

    pub fn direct_colour(self) -> Self {
        self.mode(2, 1)
    }

    pub fn line_width_mode(self, mode: Mode) -> Self {
        self.mode(3, mode as i16)
    }

    pub fn marker_size_mode(self, mode: Mode) -> Self {
        self.mode(4, mode as i16)
    }

    pub fn edge_width_mode(self, mode: Mode) -> Self {
        self.mode(5, mode as i16)
    }

    pub fn interior_style_mode(self, mode: Mode) -> Self {
        self.mode(16, mode as i16)
    }

    /// A mode stands in the picture descriptor until the body has begun.
    fn mode(mut self, id: u8, value: i16) -> Self {
        if self.picture().body.is_empty() {
            self.picture_descriptor(2, id, [P::Enumerated(value)])
        } else {
            self.element(2, id, [P::Enumerated(value)])
        }
    }

    pub fn vdc_extent(self, first: impl Xy, second: impl Xy) -> Self {
        self.picture_descriptor(2, 6, [vdc(&[first]), vdc(&[second])].concat())
    }

    pub fn background_colour(self, direct: impl Into<Ink>) -> Self {
        self.picture_descriptor(2, 7, [colour(direct)])
    }

    pub fn line_representation(
        self,
        index: i32,
        line_type: i32,
        width: impl Real,
        ink: impl Into<Ink>,
    ) -> Self {
        let width = P::Size(Measure::Line, width.into());
        self.define(11, [P::Index(index), P::Index(line_type), width, colour(ink)])
    }

    pub fn marker_representation(
        self,
        index: i32,
        marker_type: i32,
        size: impl Real,
        ink: impl Into<Ink>,
    ) -> Self {
        let size = P::Size(Measure::Marker, size.into());
        self.define(12, [P::Index(index), P::Index(marker_type), size, colour(ink)])
    }

    /// The precision is stroke.
    pub fn text_representation(
        self,
        index: i32,
        font: i32,
        (spacing, expansion): (f64, f64),
        ink: impl Into<Ink>,
    ) -> Self {
        let (spacing, expansion) = (P::Real(spacing), P::Real(expansion));
        let stroke = P::Enumerated(2);
        self.define(13, [P::Index(index), P::Index(font), stroke, spacing, expansion, colour(ink)])
    }

    pub fn fill_representation(
        self,
        index: i32,
        style: Interior,
        ink: impl Into<Ink>,
        (hatch, pattern): (i32, i32),
    ) -> Self {
        let style = P::Enumerated(style as i16);
        self.define(14, [P::Index(index), style, colour(ink), P::Index(hatch), P::Index(pattern)])
    }

    pub fn edge_representation(
        self,
        index: i32,
        edge_type: i32,
        width: impl Real,
        ink: impl Into<Ink>,
    ) -> Self {
        let width = P::Size(Measure::Edge, width.into());
        self.define(15, [P::Index(index), P::Index(edge_type), width, colour(ink)])
    }

    /// LINE AND EDGE TYPE DEFINITION.
    pub fn line_type_definition(self, index: i32, cycle: impl Real, dashes: &[i32]) -> Self {
        let head = vec![P::Index(index), P::Size(Measure::Line, cycle.into())];
        self.define(17, [head, integers(dashes)].concat())
    }

    /// Each line is a gap and a line type.
    pub fn hatch_style_definition(
        self,
        index: i32,
        cross: bool,
        directions: [impl Xy; 2],
        cycle: impl Real,
        lines: &[(i32, i32)],
    ) -> Self {
        let mut parameters = vec![P::Index(index), flag(cross)];
        parameters.extend(interior_vectors(&directions));
        parameters.push(P::Size(Measure::Interior, cycle.into()));
        parameters.push(P::Integer(lines.len() as i32));
        parameters.extend(lines.iter().map(|line| P::Integer(line.0)));
        parameters.extend(lines.iter().map(|line| P::Index(line.1)));
        self.define(18, parameters)
    }

    /// Adds to the picture descriptor an element that may stand there many times.
    fn define(mut self, id: u8, parameters: impl Into<Vec<P>>) -> Self {
        self.picture().descriptor.push(Element { code: (2, id), parameters: parameters.into() });
        self
    }
}
