//! The binary encoding of ISO 8632-3.

use crate::{Element, Format, Ink, Measure, P, Strings};

/// The longest partition or string chunk.
pub(crate) const LONGEST_PARTITION: usize = 32_767;

/// What each picture resets.
#[derive(Clone, Copy)]
struct Modes {
    vdc_bits: i32,
    vdc_format: Format,
    /// By [`Measure`].
    absolute: [bool; 4],
}

pub(crate) struct Encoder {
    out: Vec<u8>,
    strings: Strings,
    partition: usize,
    pads_each_partition: bool,
    real_vdc: bool,
    integer_bits: i32,
    index_bits: i32,
    colour_bits: i32,
    colour_index_bits: i32,
    name_bits: i32,
    format: Format,
    modes: Modes,
    defaults: Modes,
}

impl Encoder {
    pub fn new(strings: Strings, partition: usize, pads_each_partition: bool) -> Self {
        let absolute = [false, false, false, true];
        let modes = Modes { vdc_bits: 16, vdc_format: Format::Fixed32, absolute };
        Self {
            out: Vec::new(),
            strings,
            partition,
            pads_each_partition,
            real_vdc: false,
            integer_bits: 16,
            index_bits: 16,
            colour_bits: 8,
            colour_index_bits: 8,
            name_bits: 16,
            format: Format::Fixed32,
            modes,
            defaults: modes,
        }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.out
    }

    pub fn begin_metafile(&mut self, id: &str) {
        let switch: &[u8] = match self.strings {
            Strings::Latin1 => b"",
            Strings::Utf8 => b"\x1b%/I",
            Strings::Utf16 => b"\x1b%/L",
        };
        self.element((0, 1), &[P::String([switch, &self.text(id)].concat())]);
    }

    pub fn defaults(&mut self, elements: &[Element]) {
        if !elements.is_empty() {
            let start = self.out.len();
            self.elements(elements);
            let inner = self.out.split_off(start);
            self.frame((1, 12), &inner);
            self.defaults = self.modes;
        }
    }

    pub fn elements(&mut self, elements: &[Element]) {
        elements.iter().for_each(|element| self.element(element.code, &element.parameters));
    }

    pub fn element(&mut self, code: (u8, u8), parameters: &[P]) {
        let mut body = Vec::new();
        parameters.iter().for_each(|parameter| self.parameter(parameter, &mut body));
        self.frame(code, &body);
        self.observe(code, parameters);
    }

    fn frame(&mut self, (class, id): (u8, u8), body: &[u8]) {
        let code = u16::from(class) << 12 | u16::from(id) << 5;
        if body.len() <= self.partition.min(30) {
            self.out.extend((code | body.len() as u16).to_be_bytes());
            self.out.extend(body);
            return self.pad();
        }
        self.out.extend((code | 31).to_be_bytes());
        for (length, chunk) in chunks(body, self.partition) {
            self.out.extend(length);
            self.out.extend(chunk);
            if self.pads_each_partition {
                self.pad();
            }
        }
        self.pad();
    }

    fn pad(&mut self) {
        self.out.resize(self.out.len().next_multiple_of(2), 0);
    }

    fn observe(&mut self, code: (u8, u8), parameters: &[P]) {
        match (code, parameters) {
            ((0, 3), _) => self.modes = self.defaults,
            ((1, 3), &[P::Enumerated(vdc_type)]) => self.real_vdc = vdc_type == 1,
            ((1, 4), &[P::Integer(bits)]) => self.integer_bits = bits,
            ((1, 5), _) => self.format = format(parameters).unwrap_or(self.format),
            ((1, 6), &[P::Integer(bits)]) => self.index_bits = bits,
            ((1, 7), &[P::Integer(bits)]) => self.colour_bits = bits,
            ((1, 8), &[P::Integer(bits)]) => self.colour_index_bits = bits,
            ((1, 16), &[P::Integer(bits)]) => self.name_bits = bits,
            ((2, id @ 3..=5), &[P::Enumerated(mode)]) => {
                self.modes.absolute[usize::from(id - 3)] = mode == 0;
            }
            ((2, 16), &[P::Enumerated(mode)]) => {
                self.modes.absolute[Measure::Interior as usize] = mode == 0;
            }
            ((3, 1), &[P::Integer(bits)]) => self.modes.vdc_bits = bits,
            ((3, 2), _) => {
                self.modes.vdc_format = format(parameters).unwrap_or(self.modes.vdc_format);
            }
            _ => {}
        }
    }

    fn parameter(&self, parameter: &P, out: &mut Vec<u8>) {
        match *parameter {
            P::Integer(value) => integer(value.into(), self.integer_bits, out),
            P::Index(value) => integer(value.into(), self.index_bits, out),
            P::Enumerated(value) => integer(value.into(), 16, out),
            P::Identifier(value) => integer(value.into(), self.name_bits, out),
            P::Real(value) => real(value, self.format, out),
            P::Float(value) if self.format == Format::Float64 => real(value, self.format, out),
            P::Float(value) => real(value, Format::Float32, out),
            P::Vdc(value) if self.real_vdc => real(value, self.modes.vdc_format, out),
            P::Vdc(value) => integer(value.round() as i64, self.modes.vdc_bits, out),
            P::Size(measure, value) if self.modes.absolute[measure as usize] => {
                self.parameter(&P::Vdc(value), out);
            }
            P::Size(_, value) => real(value, self.format, out),
            P::Colour(Ink::Index(index)) => integer(index.into(), self.colour_index_bits, out),
            P::Colour(Ink::Direct(ref components)) => {
                components.iter().for_each(|&c| integer(c.into(), self.colour_bits, out));
            }
            P::Name(ref text) => self.string(&self.text(text), out),
            P::String(ref bytes) => self.string(bytes, out),
            P::Record(ref members) => self.record(members, out),
            P::Bytes(ref bytes) => out.extend(bytes),
        }
    }

    fn record(&self, members: &[(i32, Vec<P>)], out: &mut Vec<u8>) {
        let mut bytes = Vec::new();
        for (data_type, values) in members {
            let heading = [P::Index(*data_type), P::Integer(values.len() as i32)];
            heading.iter().chain(values).for_each(|value| self.parameter(value, &mut bytes));
        }
        self.string(&bytes, out);
    }

    fn string(&self, bytes: &[u8], out: &mut Vec<u8>) {
        if bytes.len() <= self.partition.min(254) {
            out.push(bytes.len() as u8);
            return out.extend(bytes);
        }
        out.push(255);
        for (length, chunk) in chunks(bytes, self.partition) {
            out.extend(length.iter().chain(chunk));
        }
    }

    fn text(&self, text: &str) -> Vec<u8> {
        match self.strings {
            Strings::Latin1 => text.chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect(),
            Strings::Utf8 => text.into(),
            Strings::Utf16 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// Each chunk with the word that gives its length and says whether another follows.
fn chunks(bytes: &[u8], longest: usize) -> impl Iterator<Item = ([u8; 2], &[u8])> {
    let count = bytes.len().div_ceil(longest);
    bytes.chunks(longest).enumerate().map(move |(index, chunk)| {
        ((u16::from(index + 1 < count) << 15 | chunk.len() as u16).to_be_bytes(), chunk)
    })
}

fn format(parameters: &[P]) -> Option<Format> {
    let formats = [Format::Float32, Format::Float64, Format::Fixed32, Format::Fixed64];
    formats.into_iter().find(|format| format.parameters() == parameters)
}

fn integer(value: i64, bits: i32, out: &mut Vec<u8>) {
    out.extend(&value.to_be_bytes()[8 - (bits / 8).clamp(1, 8) as usize..]);
}

fn real(value: f64, format: Format, out: &mut Vec<u8>) {
    let mut fixed = |bits: i32| {
        let unit = 2f64.powi(bits);
        let rounded = (value * unit).round() / unit;
        integer(rounded.floor() as i64, bits, out);
        integer(((rounded - rounded.floor()) * unit) as i64, bits, out);
    };
    match format {
        Format::Fixed32 => fixed(16),
        Format::Fixed64 => fixed(32),
        Format::Float32 => out.extend((value as f32).to_be_bytes()),
        Format::Float64 => out.extend(value.to_be_bytes()),
    }
}

impl Format {
    /// The parameters of the precision element that selects this form.
    pub(crate) fn parameters(self) -> [P; 3] {
        let (fixed, whole, fraction) = match self {
            Self::Float32 => (0, 9, 23),
            Self::Float64 => (0, 12, 52),
            Self::Fixed32 => (1, 16, 16),
            Self::Fixed64 => (1, 32, 32),
        };
        [P::Enumerated(fixed), P::Integer(whole), P::Integer(fraction)]
    }
}
