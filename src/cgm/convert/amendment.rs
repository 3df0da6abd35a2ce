//! Changes to the application structures of a file, as plain data, and the elements that they make.

use std::collections::BTreeMap;

use kurbo::Point;

use super::{job::Job, upgrade::Upgrade};
use crate::{
    base::WarningKind,
    cgm::element::{
        DataType, Delimiter, Element, Encoding, Inheritance, Member, RealFormat, StringEncoding,
        StructureAttribute, Values, VdcType,
    },
};

#[derive(Default)]
pub(crate) struct Amendments {
    /// By the number of elements that the input has before the one concerned.
    pub changes: BTreeMap<u64, Change>,
    /// By the number of metafiles that the input has before the one concerned.
    pub upgrades: BTreeMap<usize, Upgrade>,
}

/// What happens at one element.
#[derive(Default)]
pub(crate) struct Change {
    pub before: Vec<Addition>,
    pub removes: bool,
    pub after: Vec<Addition>,
}

pub(crate) enum Addition {
    Begin { id: String, kind: &'static str },
    Attribute(&'static str, Value),
    Body,
    End,
}

/// The value of an attribute (3.2.2). Its points are in VDC, at any precision.
pub(crate) enum Value {
    Strings(Vec<String>),
    Points(Vec<Point>),
    /// Simple regions, each with the index of its shape.
    Region(Vec<(u8, Vec<Point>)>),
}

impl Addition {
    /// Its text.
    pub fn strings(&self) -> &[String] {
        match self {
            Self::Begin { id, .. } => std::slice::from_ref(id),
            Self::Attribute(_, Value::Strings(strings)) => strings,
            _ => &[],
        }
    }

    /// Its element in a metafile whose `strings` can hold its text.
    pub(super) fn element(
        &self,
        strings: StringEncoding,
        job: &mut Job<'_, '_>,
    ) -> Element<'static> {
        let encoded = |text: &str| strings.encode(text).unwrap_or_default();
        let (name, value) = match self {
            Self::Begin { id, kind } => {
                let (id, kind) = (encoded(id).into(), encoded(kind).into());
                let inheritance = Inheritance::StateList;
                return Element::Delimiter(Delimiter::BeginStructure { id, kind, inheritance });
            }
            Self::Body => return Element::Delimiter(Delimiter::BeginStructureBody),
            Self::End => return Element::Delimiter(Delimiter::EndStructure),
            Self::Attribute(name, value) => (name, value),
        };
        let member = |data_type, values| Member { data_type, values };
        let mut vdc = |points: &[Point]| {
            let numbers = points.iter().flat_map(|point| [point.x, point.y]);
            member(DataType::Vdc, Values::Reals(numbers.map(|it| nearest(it, name, job)).collect()))
        };
        let record = match value {
            Value::Strings(texts) => {
                let texts = texts.iter().map(|text| encoded(text)).collect();
                vec![member(DataType::StringFixed, Values::Strings(texts))]
            }
            Value::Points(points) => vec![vdc(points)],
            Value::Region(parts) => {
                let index =
                    |shape: u8| member(DataType::Index, Values::Integers(vec![shape.into()]));
                parts.iter().flat_map(|(shape, points)| [index(*shape), vdc(points)]).collect()
            }
        };
        Element::StructureAttribute(StructureAttribute { name: encoded(name).into(), record })
    }
}

/// The nearest VDC that the input could have. Clear text has any range, and any digits unless it
/// declares 32-bit floats.
fn nearest(value: f64, attribute: &str, job: &mut Job<'_, '_>) -> f64 {
    let (modes, is_text) = (job.input.modes, job.encoding == Encoding::Text);
    let (kept, is_in_range) = match (job.input.vdc_type, modes.vdc_real) {
        (VdcType::Integer, _) => {
            let end = f64::from(1_u32 << (if is_text { 32 } else { modes.vdc_integer_bits } - 1));
            (value.round().clamp(-end, end - 1.0) + 0.0, (-end - 1.0..=end).contains(&value))
        }
        (VdcType::Real, format) if is_text && format != RealFormat::Float32 => (value, true),
        (VdcType::Real, format) => (format.nearest(value), format.has_room_for(value)),
    };
    if !is_in_range {
        let message =
            format!("a {attribute} reaches beyond the range of VDC, and is cut off there");
        job.warn(WarningKind::BadValue, message);
    }
    kept
}
