//! A set of faces that a host added or the system has, each loaded when it is first drawn.

use std::{
    collections::HashMap,
    sync::{Arc, OnceLock},
};

use fontdb::{Database, FaceInfo, Source};
use rustybuzz::ttf_parser;

use super::{
    face::{Face, FaceId},
    file::Bytes,
    names::{Name, Style},
};
use crate::companion::aci::normalise;

/// Families that are tried first for a missing character, being plain and wide in coverage.
const PREFERRED: &[&str] = &[
    "Noto Sans CJK SC",
    "Source Han Sans",
    "Microsoft YaHei",
    "PingFang SC",
    "Arial Unicode MS",
    "Droid Sans Fallback",
    "WenQuanYi",
    "Noto Sans",
    "DejaVu Sans",
    "Segoe UI",
];

#[derive(Default)]
pub(super) struct Collection {
    database: Database,
    is_system: bool,
    /// By preference and then by name, so that no choice depends on the order of a folder.
    entries: Vec<Entry>,
    /// Places in `entries`, by normalised family name and PostScript name.
    names: HashMap<String, Vec<usize>>,
    /// Places in `entries` by likeness to regular, bold, italic and bold italic.
    by_style: [OnceLock<Vec<usize>>; 4],
}

struct Entry {
    id: FaceId,
    info: FaceInfo,
    face: OnceLock<Option<Box<Face>>>,
    /// Sorted. It spares loading the faces that lack a character.
    code_points: OnceLock<Vec<u32>>,
}

impl Collection {
    fn new(database: Database, is_system: bool) -> Self {
        // macOS has a font with a placeholder for every character.
        let faces = database.faces().filter(|info| !info.post_script_name.contains("LastResort"));
        let mut faces: Vec<_> = faces.cloned().collect();
        faces.sort_by_cached_key(|info| (preference(info), info.post_script_name.clone()));
        let mut names: HashMap<_, Vec<_>> = HashMap::new();
        for (place, info) in faces.iter().enumerate() {
            for name in info.families.iter().map(|(name, _)| name).chain([&info.post_script_name]) {
                names.entry(normalise(name)).or_default().push(place);
            }
        }
        let id = if is_system { FaceId::System } else { FaceId::Added };
        let entry = |(place, info)| Entry {
            id: id(place),
            info,
            face: OnceLock::new(),
            code_points: OnceLock::new(),
        };
        let entries = faces.into_iter().enumerate().map(entry).collect();
        Self { database, is_system, entries, names, by_style: Default::default() }
    }

    pub fn system() -> Self {
        #[cfg(feature = "system-fonts")]
        return Self { is_system: true, ..Self::default() }
            .with_folders(super::folders::system_folders());
        #[cfg(not(feature = "system-fonts"))]
        Self::default()
    }

    /// Returns `None` if `bytes` hold no face.
    pub fn with_bytes(&self, bytes: Vec<u8>) -> Option<Self> {
        let count = has_credible_count(&bytes).then(|| face_count(&bytes))?;
        ttf_parser::RawFace::parse(&bytes, count.checked_sub(1)?).ok()?;
        let mut database = self.database.clone();
        let added = database.load_font_source(Source::Binary(Arc::new(bytes)));
        (!added.is_empty()).then(|| Self::new(database, self.is_system))
    }

    #[cfg(feature = "system-fonts")]
    pub fn with_folders(&self, folders: impl IntoIterator<Item = std::path::PathBuf>) -> Self {
        let (mut database, mut seen) = (self.database.clone(), std::collections::HashSet::new());
        for folder in folders {
            // Folders may lie in each other, or link to the same file.
            let files = super::folders::font_files(&folder).flat_map(|path| path.canonicalize());
            for file in files.filter(|file| seen.insert(file.clone())) {
                // A file that cannot be read is no font.
                let _ = database.load_font_file(file);
            }
        }
        Self::new(database, self.is_system)
    }

    /// The same faces, of which none has been read yet.
    pub fn unloaded(&self) -> Self {
        Self::new(self.database.clone(), self.is_system)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The face of that name that is most like `style`, and whether its weight and slant match.
    pub fn named(&self, name: &Name, style: Style) -> Option<(&Face, bool)> {
        if self.entries.is_empty() {
            return None;
        }
        let places = name.families().find_map(|family| self.names.get(family))?;
        let entries = places.iter().map(|&place| &self.entries[place]);
        let entry = entries.min_by_key(|entry| entry.distance(style))?;
        Some((
            self.load(entry)?,
            (entry.is_bold(), entry.is_italic()) == (style.bold, style.italic),
        ))
    }

    /// The face most like `style` that has `c`.
    pub fn covering(&self, c: char, style: Style) -> Option<&Face> {
        let places = self.by_style[style.variant()].get_or_init(|| {
            let mut places: Vec<_> = (0..self.entries.len()).collect();
            let style = Style { condensed: false, ..style };
            places.sort_by_key(|&place| self.entries[place].distance(style));
            places
        });
        (places.iter().map(|&place| &self.entries[place]))
            .filter(|entry| self.code_points(entry).binary_search(&c.into()).is_ok())
            .find_map(|entry| self.load(entry).filter(|face| face.glyph_of(c).is_some()))
    }

    fn code_points<'a>(&self, entry: &'a Entry) -> &'a [u32] {
        entry.code_points.get_or_init(|| {
            self.database.with_face_data(entry.info.id, code_points).flatten().unwrap_or_default()
        })
    }

    fn load<'a>(&self, entry: &'a Entry) -> Option<&'a Face> {
        let load = || {
            let bytes: Bytes = match &entry.info.source {
                Source::Binary(bytes) => Arc::clone(bytes),
                #[cfg(feature = "system-fonts")]
                _ => {
                    Arc::new(self.database.with_face_data(entry.info.id, |data, _| data.to_vec())?)
                }
            };
            Face::parse(entry.id, bytes, entry.info.index, None).map(Box::new)
        };
        entry.face.get_or_init(load).as_deref()
    }
}

impl Entry {
    fn is_bold(&self) -> bool {
        self.info.weight >= fontdb::Weight::SEMIBOLD
    }

    fn is_italic(&self) -> bool {
        self.info.style != fontdb::Style::Normal
    }

    /// Width matters most, then slant, then weight, as in CSS.
    fn distance(&self, style: Style) -> (u16, bool, u16) {
        (
            self.info.stretch.to_number().abs_diff(if style.condensed { 3 } else { 5 }),
            self.is_italic() != style.italic,
            self.info.weight.0.abs_diff(if style.bold { 700 } else { 400 }),
        )
    }
}

fn face_count(header: &[u8]) -> u32 {
    ttf_parser::fonts_in_collection(header).unwrap_or(1)
}

/// Whether the first 12 bytes of a file claim no more faces than a collection has. The database
/// believes that count: it allocates for it, and tries each face.
pub(super) fn has_credible_count(header: &[u8]) -> bool {
    /// The largest collections in use have a few hundred.
    const MOST_FACES: u32 = 4096;
    face_count(header) <= MOST_FACES
}

fn preference(info: &FaceInfo) -> usize {
    let is_of = |prefix: &&str| info.families.iter().any(|(family, _)| family.starts_with(prefix));
    PREFERRED.iter().position(is_of).unwrap_or(PREFERRED.len())
}

/// Returns `None` for a face without outlines, such as one of emoji bitmaps.
fn code_points(data: &[u8], index: u32) -> Option<Vec<u32>> {
    let face = ttf_parser::Face::parse(data, index).ok()?;
    let tables = face.tables();
    if tables.glyf.is_none() && tables.cff.is_none() && tables.cff2.is_none() {
        return None;
    }
    let mut points = Vec::new();
    for subtable in tables.cmap?.subtables.into_iter().filter(|subtable| subtable.is_unicode()) {
        subtable.codepoints(|point| {
            if point <= char::MAX.into() {
                points.push(point);
            }
        });
        points.sort();
        points.dedup();
    }
    points.shrink_to_fit();
    Some(points)
}
