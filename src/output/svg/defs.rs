//! Definitions that the drawing refers to: clips, brushes and glyph outlines.

use std::{
    collections::{BTreeSet, HashMap},
    hash::{DefaultHasher, Hash, Hasher},
    rc::Rc,
};

use kurbo::{Affine, PathEl, Shape};

use super::{
    buffer::Buffer,
    data_uri::{sampling, write_bitmap},
    groups::xml_id,
    path::PathData,
    syntax::{Matrix, Paint, Real, put},
};
use crate::{
    base::{Bitmap, Budget, Colour, Reservation, Result},
    paint::backend::{Brush, Clip, GlyphKey, PlacedGlyph},
    scene::model::Picture,
};

/// How much glyph outlines, which are about one unit high, are enlarged before they are rounded.
const GLYPH_UNITS: f64 = 10.0;

/// The content of the `defs` element, in which each definition stands once.
pub(super) struct Defs<'a> {
    pub text: Buffer<'a>,
    ids: HashMap<u64, Rc<str>>,
    /// The ids of patterns' images, so that each is compressed only once.
    images: HashMap<u64, Rc<str>>,
    glyphs: HashMap<GlyphKey, Rc<str>>,
    taken: BTreeSet<u64>,
    /// The memory of those tables.
    held: Reservation,
}

impl<'a> Defs<'a> {
    /// What a definition takes in the tables, where they have just doubled.
    const BYTES_EACH: u64 = 256;

    /// No definition will have the id of one of the picture's structures.
    pub fn new(picture: &Picture, budget: &'a Budget) -> Result<Self> {
        let mut taken = BTreeSet::new();
        for structure in picture.structures.iter() {
            budget.tick(8 + structure.id.len())?;
            taken.extend(Some(xml_id(&structure.id)).filter(|id| id.starts_with('_')).map(hash_of));
        }
        let (text, held) = (Buffer::new(budget), budget.reservation());
        Ok(Self {
            text,
            ids: HashMap::new(),
            images: HashMap::new(),
            glyphs: HashMap::new(),
            taken,
            held,
        })
    }

    /// The id of the element `name`, whose start tag goes on with `rest`.
    ///
    /// Ids come from the content, so they also agree between drawings that share an HTML page.
    pub fn define(&mut self, name: &str, rest: &str) -> Rc<str> {
        let hash = hash_of((name, rest));
        let id = self.ids.entry(hash).or_insert_with(|| {
            let mut id = format!("_{:x}", hash >> 36);
            while !self.taken.insert(hash_of(&id)) {
                id.push('_');
            }
            put!(self.text, "<{name} id=\"{id}\"{rest}\n");
            self.held.record(self.held.bytes() + Self::BYTES_EACH);
            id.into()
        });
        Rc::clone(id)
    }

    /// The id of a path that has no paint of its own.
    pub fn path(&mut self, path: impl IntoIterator<Item = PathEl>) -> Rc<str> {
        let (data, mut rest) =
            (PathData::new(path, self.text.budget), Buffer::new(self.text.budget));
        put!(rest, " d=\"{}\"/>", data.as_str());
        self.define("path", rest.as_str())
    }

    /// The id of a glyph's outline, and the transform that puts that in its place.
    pub fn glyph(&mut self, placed: &PlacedGlyph<'_>) -> (Rc<str>, Affine) {
        let id = self.glyphs.get(&placed.key()).cloned().unwrap_or_else(|| {
            let outline = placed.glyph.outline.iter();
            let id = self.path(outline.map(|element| Affine::scale(GLYPH_UNITS) * element));
            self.glyphs.insert(placed.key(), Rc::clone(&id));
            id
        });
        (id, placed.transform.pre_scale(1.0 / GLYPH_UNITS))
    }

    pub fn clip(&mut self, clip: Clip<'_>) -> Rc<str> {
        let budget = self.text.budget;
        let data = match clip {
            Clip::Rect(rect) => PathData::new(rect.path_elements(0.0), budget),
            Clip::Path(path) => PathData::new(path.iter().copied(), budget),
        };
        let mut rest = Buffer::new(budget);
        put!(rest, "><path clip-rule=\"evenodd\" d=\"{}\"/></clipPath>", data.as_str());
        self.define("clipPath", rest.as_str())
    }

    /// The attributes that fill a shape with `brush`.
    pub fn fill(&mut self, brush: &Brush<'_>) -> Result<String> {
        let id = match *brush {
            Brush::Solid(colour) => return Ok(Paint("fill", colour).to_string()),
            Brush::Linear { stops, transform } => {
                self.gradient("linearGradient", r#"x1="0" x2="1""#, stops, transform)
            }
            Brush::Radial { stops, transform } => {
                self.gradient("radialGradient", r#"cx="0" cy="0" r="1""#, stops, transform)
            }
            Brush::Pattern { bitmap, transform } => {
                self.pattern(bitmap, bitmap.tiling_transform(transform))?
            }
        };
        Ok(format!(" fill=\"url(#{id})\""))
    }

    fn gradient(
        &mut self,
        name: &str,
        geometry: &str,
        stops: &[(f64, Colour)],
        transform: Affine,
    ) -> Rc<str> {
        let mut rest = format!(
            " {geometry} gradientUnits=\"userSpaceOnUse\" gradientTransform=\"{}\">",
            Matrix(transform)
        );
        for &(offset, colour) in stops {
            put!(rest, "<stop offset=\"{}\"{}/>", Real(offset, 4), Paint("stop-color", colour));
        }
        put!(rest, "</{name}>");
        self.define(name, &rest)
    }

    fn pattern(&mut self, bitmap: &Bitmap, transform: Affine) -> Result<Rc<str>> {
        let key = hash_of((bitmap.width, bitmap.pixels.as_flattened(), sampling(transform)));
        let image = match self.images.get(&key) {
            Some(image) => Rc::clone(image),
            None => {
                let mut content = Buffer::new(self.text.budget);
                write_bitmap(bitmap, transform, &mut content)?;
                self.define("image", content.as_str())
            }
        };
        self.images.insert(key, Rc::clone(&image));
        let rest = format!(
            " width=\"{}\" height=\"{}\" patternUnits=\"userSpaceOnUse\" patternTransform=\"{}\">\
             <use xlink:href=\"#{image}\"/></pattern>",
            bitmap.width,
            bitmap.height,
            Matrix(transform)
        );
        Ok(self.define("pattern", &rest))
    }
}

fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
