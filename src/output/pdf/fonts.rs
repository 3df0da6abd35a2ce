//! Embedded subsets of fonts, and the character codes in them.
//!
//! Each is a composite font with codes of two bytes. A code stands for one glyph, one width and one
//! character, so the text that a reader extracts is exact even where a glyph has several meanings.

use std::collections::{HashMap, HashSet};

use pdf_writer::{
    Name, Ref, Str,
    types::{CidFontType, FontFlags, SystemInfo},
};
use subsetter::GlyphRemapper;
use zlib_rs::crc32::crc32;

use super::{
    file::{File, ITEM, rectangle},
    stream::Stream,
};
use crate::{
    base::{Budget, Error, ErrorKind, Reservation, Result},
    typeset::fonts::{
        Face, FaceId,
        file::{Description, FontFile, Outlines, cff_table},
    },
};

/// A face has further subsets when one is full, or has no code left for a glyph.
const MOST_SUBSETS: usize = 16;

/// The memory of a code in the tables here, which may have twice their room, and in the end in
/// the map to Unicode.
const MEMORY_PER_CODE: usize = 160;

const IDENTITY: SystemInfo<'static> =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// What a code stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Meaning {
    pub glyph: u16,
    /// In thousandths of an em. It is whole, since some readers truncate it.
    pub width: i32,
    pub character: char,
}

#[derive(Clone, Copy)]
pub(super) struct Code {
    pub font: Ref,
    pub value: u16,
}

pub(super) struct Fonts {
    /// In the order of their first use.
    faces: Vec<UsedFace>,
    places: HashMap<(usize, u32), usize>,
    held: Reservation,
}

struct UsedFace {
    file: FontFile,
    description: Description,
    subsets: Vec<Subset>,
    /// `None` if the glyph cannot be embedded.
    codes: HashMap<Meaning, Option<Code>>,
    /// The glyphs that are known to survive subsetting.
    sound: HashSet<u16>,
}

struct Subset {
    font: Ref,
    glyphs: GlyphRemapper,
    /// Those of the codes from 1 on.
    meanings: Vec<Meaning>,
}

impl Fonts {
    pub fn new(budget: &Budget) -> Self {
        Self { faces: Vec::new(), places: HashMap::new(), held: budget.reservation() }
    }

    fn used(&mut self, face: &Face) -> usize {
        let file = face.file();
        *self.places.entry(file.identity()).or_insert_with(|| {
            let (description, subsets) = (file.describe(), Vec::new());
            let (codes, sound) = Default::default();
            self.faces.push(UsedFace { file, description, subsets, codes, sound });
            self.faces.len() - 1
        })
    }

    pub fn describe(&mut self, face: &Face) -> &Description {
        let index = self.used(face);
        &self.faces[index].description
    }

    /// The code with this `meaning` in a subset of `face`, or `None` if it cannot have one.
    pub fn code(
        &mut self,
        face: &Face,
        meaning: Meaning,
        file: &mut File,
        budget: &Budget,
    ) -> Result<Option<Code>> {
        let index = self.used(face);
        let used = &mut self.faces[index];
        if let Some(&code) = used.codes.get(&meaning) {
            return Ok(code);
        }
        self.held.add(MEMORY_PER_CODE)?;
        // The subset is made when the file ends, and it is too late then to draw outlines instead.
        let is_sound = matches!(face.id, FaceId::Embedded(_)) || {
            budget.poll()?;
            used.is_sound(meaning.glyph)
        };
        let code = if is_sound { used.new_code(meaning, file)? } else { None };
        used.codes.insert(meaning, code);
        Ok(code)
    }

    /// `model` is a stream with the compression that is wanted.
    pub fn write(&self, file: &mut File, model: &Stream<'_>) -> Result<()> {
        for face in &self.faces {
            face.subsets.iter().try_for_each(|subset| subset.write(face, file, model))?;
        }
        Ok(())
    }
}

impl UsedFace {
    fn subset(&self, glyphs: &GlyphRemapper) -> Result<Vec<u8>, subsetter::Error> {
        subsetter::subset(self.file.bytes(), self.file.index, glyphs)
    }

    fn is_sound(&mut self, glyph: u16) -> bool {
        self.sound.contains(&glyph)
            || self.description.embeddable.is_some()
                && self.subset(&GlyphRemapper::new_from_glyphs(&[glyph])).is_ok()
                && self.sound.insert(glyph)
    }

    fn new_code(&mut self, meaning: Meaning, file: &mut File) -> Result<Option<Code>> {
        let Some(outlines) = self.description.embeddable else { return Ok(None) };
        // TrueType has a table from codes to glyphs, but in CFF a glyph's number is its one code.
        let has_room = |subset: &Subset| {
            subset.meanings.len() < usize::from(u16::MAX) - 1
                && (outlines == Outlines::TrueType || subset.glyphs.get(meaning.glyph).is_none())
        };
        let index = self.subsets.iter().position(has_room).unwrap_or(self.subsets.len());
        if index == MOST_SUBSETS || meaning.glyph == 0 {
            return Ok(None);
        } else if index == self.subsets.len() {
            let (font, glyphs) = (file.allocate()?, GlyphRemapper::new());
            self.subsets.push(Subset { font, glyphs, meanings: Vec::new() });
        }
        let subset = &mut self.subsets[index];
        subset.glyphs.remap(meaning.glyph);
        subset.meanings.push(meaning);
        Ok(Some(Code { font: subset.font, value: subset.meanings.len() as u16 }))
    }
}

impl Subset {
    fn write(&self, face: &UsedFace, file: &mut File, model: &Stream<'_>) -> Result<()> {
        let is_cff = face.description.embeddable == Some(Outlines::Cff);
        model.budget.poll()?;
        // The subsetter builds the tables, and then the file from them.
        let share = f64::from(self.glyphs.num_gids()) / 1024.0;
        let _copies =
            model.budget.hold((face.file.bytes().len() as f64 * share.min(2.0)) as usize)?;
        let program = face.subset(&self.glyphs).map_err(|reason| {
            let message =
                format!("the font {} cannot be embedded: {reason}", face.description.name);
            Error::new(ErrorKind::InvalidArgument, message)
        })?;
        let program = if is_cff { cff_table(&program).unwrap_or_default() } else { &program };
        let name = subset_name(&face.description.name, crc32(self.font.get() as u32, program));
        let name = Name(name.as_bytes());
        let data = model.pack(program)?;
        let program = file.add(data.bytes.len(), |pdf, id| {
            let mut stream = pdf.stream(id, &data.bytes);
            data.declare(&mut stream);
            if is_cff {
                stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
            } else {
                stream.pair(Name(b"Length1"), program.len() as i32);
            }
        })?;
        let descriptor = add_descriptor(&face.description, name, program, is_cff, file)?;
        let glyph_map = (!is_cff).then(|| file.add_stream(&model.pack(&self.glyph_map())?));
        let glyph_map = glyph_map.transpose()?;
        let descendant = file.add(self.meanings.len() * ITEM, |pdf, id| {
            let mut font = pdf.cid_font(id);
            font.subtype(if is_cff { CidFontType::Type0 } else { CidFontType::Type2 });
            font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
            font.widths().consecutive(1, self.meanings.iter().map(|it| it.width as f32));
            if let Some(map) = glyph_map {
                font.cid_to_gid_map_stream(map);
            }
        })?;
        let to_unicode = file.add_stream(&model.pack(&self.unicode_map())?)?;
        file.put(0, |pdf| {
            let mut font = pdf.type0_font(self.font);
            font.base_font(name).encoding_predefined(Name(b"Identity-H"));
            font.descendant_font(descendant).to_unicode(to_unicode);
        })
    }

    /// The number in the subset of each code's glyph, from code 0 on.
    fn glyph_map(&self) -> Vec<u8> {
        let glyphs = self.meanings.iter().map(|it| self.glyphs.get(it.glyph).unwrap_or(0));
        [0].into_iter().chain(glyphs).flat_map(u16::to_be_bytes).collect()
    }

    /// The character of each code, as a CMap. One section of that can have 100 entries.
    fn unicode_map(&self) -> Vec<u8> {
        let mut map = String::from(
            "/CIDInit/ProcSet findresource begin 12 dict begin begincmap\n\
             /CMapName/Adobe-Identity-UCS def/CMapType 2 def\n\
             1 begincodespacerange\n<0000><FFFF>\nendcodespacerange\n",
        );
        for (meanings, first) in self.meanings.chunks(100).zip((1..).step_by(100)) {
            map += &format!("{} beginbfchar\n", meanings.len());
            for (meaning, code) in meanings.iter().zip(first..) {
                let mut units = [0; 2];
                let units = meaning.character.encode_utf16(&mut units).iter();
                let digits: String = units.map(|unit| format!("{unit:04X}")).collect();
                map += &format!("<{code:04X}><{digits}>\n");
            }
            map += "endbfchar\n";
        }
        (map + "endcmap CMapName currentdict/CMap defineresource pop end end").into_bytes()
    }
}

/// A subset's name starts with six capitals that tell it from other subsets of its font.
fn subset_name(font: &str, hash: u32) -> String {
    let tag = (0..6).map(|place| char::from(b'A' + (hash / 26_u32.pow(place) % 26) as u8));
    let plain = font.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '-').take(63);
    let plain = Some(plain.collect::<String>()).filter(|name| !name.is_empty());
    format!("{}+{}", tag.collect::<String>(), plain.as_deref().unwrap_or("Font"))
}

fn add_descriptor(
    description: &Description,
    name: Name<'_>,
    program: Ref,
    is_cff: bool,
    file: &mut File,
) -> Result<Ref> {
    let Description { bounds, ascent, descent, cap_height, italic_angle, weight, .. } =
        *description;
    let thousandths = |ems: f64| (ems * 1e3).round() as f32;
    let mut flags = FontFlags::SYMBOLIC;
    flags.set(FontFlags::FIXED_PITCH, description.is_monospaced);
    flags.set(FontFlags::ITALIC, italic_angle != 0.0);
    file.add(0, |pdf, id| {
        let mut descriptor = pdf.font_descriptor(id);
        descriptor.name(name).flags(flags).bbox(rectangle(bounds.scale_from_origin(1e3).round()));
        descriptor.ascent(thousandths(ascent)).descent(thousandths(descent));
        descriptor.cap_height(thousandths(cap_height)).italic_angle(italic_angle as f32);
        // A font does not state the width of its stems, which is about a fifth of its weight.
        descriptor.stem_v(f32::from(weight / 5));
        if is_cff {
            descriptor.font_file3(program);
        } else {
            descriptor.font_file2(program);
        }
    })
}
