//! One parsed face and the cache of its glyphs.
//!
//! Lengths are in cap heights, so that CHARACTER HEIGHT is the scale, with y up from the baseline.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use kurbo::{Affine, BezPath, Point, Rect, Shape, Vec2};
use rustybuzz::{
    Direction, Face as Tables, Feature, Script, ShapePlan, UnicodeBuffer,
    ttf_parser::{GlyphId, OutlineBuilder},
};

use super::file::{Bytes, FontFile};

/// The cap height, in ems, of a face that has no capitals. It is Helvetica's.
const USUAL_CAP_HEIGHT: f64 = 0.718;

self_cell::self_cell! {
    struct Parsed {
        owner: Bytes,
        #[covariant]
        dependent: Tables,
    }
}

/// The vertical extent of a font's character cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Metrics {
    /// The topline, above the capline at 1.
    pub top: f64,
    /// The bottomline, which is not above the baseline at 0.
    pub bottom: f64,
}

/// The published metrics of the font that a face stands in for, in thousandths of an em.
#[derive(Clone, Copy)]
pub(super) struct Published {
    pub cap_height: i16,
    pub top: i16,
    pub bottom: i16,
    /// The widths that the face does not have already, each with its characters.
    pub widths: &'static [(u16, &'static str)],
}

/// Tells a face from the others of one [`Fonts`](super::Fonts).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FaceId {
    /// The place in the list of embedded files.
    Embedded(usize),
    /// The place among the faces that the host has added.
    Added(usize),
    /// The place among the faces of the system.
    System(usize),
}

#[derive(Debug)]
pub(crate) struct Glyph {
    /// The glyph id in its face. The box for a missing character is in no face, and has none.
    pub id: Option<u16>,
    /// Filled by the non-zero rule.
    pub outline: BezPath,
    /// Holds the outline.
    pub bounds: Rect,
    pub advance: f64,
    /// From the em square, in which the font file has the glyph, to the outline.
    pub from_em: Affine,
}

pub(crate) struct Face {
    pub id: FaceId,
    /// Its place in a font collection file.
    index: u32,
    parsed: Parsed,
    pub metrics: Metrics,
    /// From font units. The two differ where the face's capitals are not of the published height.
    scale: Vec2,
    widths: Vec<(GlyphId, f64)>,
    glyphs: Box<[OnceLock<Box<Glyph>>]>,
    plans: Mutex<HashMap<(Direction, Script), Arc<ShapePlan>>>,
}

/// A glyph as shaping has placed it.
pub(super) struct Positioned<'a> {
    pub glyph: &'a Glyph,
    /// The first byte of its characters. It is equal for the glyphs of one character cell.
    pub cluster: u32,
    pub offset: Vec2,
    pub advance: f64,
}

impl Face {
    /// `index` is the face's place in a font collection file.
    pub(super) fn parse(
        id: FaceId,
        bytes: Bytes,
        index: u32,
        published: Option<Published>,
    ) -> Option<Self> {
        let parsed =
            Parsed::try_new(bytes, |bytes| Tables::from_slice((**bytes).as_ref(), index).ok_or(()));
        let parsed = parsed.ok()?;
        let tables = parsed.borrow_dependent();
        let own_cap = cap_height(tables);
        let (top, bottom) = (f64::from(tables.ascender()), f64::from(tables.descender()));
        let mut face = Self {
            id,
            index,
            metrics: Metrics {
                top: (top / own_cap).clamp(1.0, 2.0),
                bottom: (bottom / own_cap).clamp(-1.0, 0.0),
            },
            scale: Vec2::splat(own_cap.recip()),
            widths: Vec::new(),
            glyphs: (0..tables.number_of_glyphs()).map(|_| OnceLock::new()).collect(),
            plans: Mutex::default(),
            parsed,
        };
        if let Some(published) = published {
            face.adopt(published);
        }
        Some(face)
    }

    fn adopt(&mut self, published: Published) {
        let tables = self.parsed.borrow_dependent();
        let cap = f64::from(published.cap_height);
        self.metrics = Metrics {
            top: f64::from(published.top) / cap,
            bottom: f64::from(published.bottom) / cap,
        };
        self.scale.x = 1000.0 / f64::from(tables.units_per_em()) / cap;
        for &(width, characters) in published.widths {
            let ids = characters.chars().filter_map(|c| tables.glyph_index(c));
            self.widths.extend(ids.map(|id| (id, f64::from(width) / cap)));
        }
    }

    fn tables(&self) -> &Tables<'_> {
        self.parsed.borrow_dependent()
    }

    /// The file that it is in, for an output that embeds fonts.
    pub fn file(&self) -> FontFile {
        FontFile { bytes: Arc::clone(self.parsed.borrow_owner()), index: self.index }
    }

    /// The advance, in ems, that the font file gives a glyph.
    pub fn advance_in_file(&self, id: u16) -> f64 {
        let advance = self.tables().glyph_hor_advance(GlyphId(id)).unwrap_or(0);
        f64::from(advance) / f64::from(self.tables().units_per_em())
    }

    pub fn is_slanted(&self) -> bool {
        self.tables().is_italic() || self.tables().is_oblique()
    }

    pub fn glyph_of(&self, c: char) -> Option<&Glyph> {
        self.glyph(self.tables().glyph_index(c).filter(|id| id.0 != 0)?)
    }

    fn glyph(&self, id: GlyphId) -> Option<&Glyph> {
        Some(self.glyphs.get(usize::from(id.0))?.get_or_init(|| Box::new(self.load(id))))
    }

    fn own_advance(&self, id: GlyphId) -> f64 {
        f64::from(self.tables().glyph_hor_advance(id).unwrap_or(0)) * self.scale.x
    }

    fn load(&self, id: GlyphId) -> Glyph {
        let mut pen = OutlinePen { path: BezPath::new(), scale: self.scale };
        if self.tables().outline_glyph(id, &mut pen).is_none() {
            pen.path = BezPath::new();
        }
        let em = self.scale * f64::from(self.tables().units_per_em());
        let from_em = Affine::scale_non_uniform(em.x, em.y);
        let glyph = Glyph::new(Some(id.0), pen.path, self.own_advance(id), from_em);
        match self.widths.iter().find(|&&(glyph, _)| glyph == id) {
            Some(&(_, width)) => glyph.with_width(width),
            None => glyph,
        }
    }

    /// Shapes text of one script and direction. The glyphs come from left to right.
    pub(super) fn shape(&self, text: &str, right_to_left: bool) -> Vec<Positioned<'_>> {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        let direction = if right_to_left { Direction::RightToLeft } else { Direction::LeftToRight };
        buffer.set_direction(direction);
        buffer.guess_segment_properties();
        let plan = self.plan(direction, buffer.script());
        let shaped = rustybuzz::shape_with_plan(self.tables(), &plan, buffer);
        let glyphs = shaped.glyph_infos().iter().zip(shaped.glyph_positions());
        glyphs
            .filter_map(|(info, position)| {
                let id = GlyphId(u16::try_from(info.glyph_id).ok()?);
                let glyph = self.glyph(id)?;
                let (x, y) = (f64::from(position.x_offset), f64::from(position.y_offset));
                let advance = match f64::from(position.x_advance) * self.scale.x {
                    0.0 => 0.0,
                    advance => advance + glyph.advance - self.own_advance(id),
                };
                let offset = Vec2::new(x * self.scale.x, y * self.scale.y);
                Some(Positioned { glyph, cluster: info.cluster, offset, advance })
            })
            .collect()
    }

    fn plan(&self, direction: Direction, script: Script) -> Arc<ShapePlan> {
        let mut plans = self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(plans.entry((direction, script)).or_insert_with(|| {
            // CGM sets character cells side by side: no kerning, and no optional ligatures.
            let off = [b"kern", b"liga", b"clig"]
                .map(|tag| Feature::new(rustybuzz::ttf_parser::Tag::from_bytes(tag), 0, ..));
            let script = Some(script).filter(|&script| script != rustybuzz::script::UNKNOWN);
            Arc::new(ShapePlan::new(self.tables(), direction, script, None, &off))
        }))
    }
}

/// The height of an H, which is what a reader sees, whatever the face declares.
fn cap_height(tables: &Tables<'_>) -> f64 {
    let em = f64::from(tables.units_per_em());
    let drawn = tables.glyph_index('H').and_then(|id| tables.glyph_bounding_box(id));
    let heights = [drawn.map(|bounds| bounds.y_max), tables.capital_height()];
    (heights.into_iter().flatten().map(f64::from))
        .find(|height| (0.4 * em..=em).contains(height))
        .unwrap_or(USUAL_CAP_HEIGHT * em)
}

impl Glyph {
    fn new(id: Option<u16>, outline: BezPath, advance: f64, from_em: Affine) -> Self {
        Self { id, bounds: outline.control_box(), outline, advance, from_em }
    }

    /// The open box that stands for a character that no font has.
    pub(super) fn missing() -> Self {
        let outer = Rect::new(0.1, 0.0, 0.8, 1.0);
        let mut outline = outer.to_path(0.0);
        outline.extend(outer.inset(-0.08).to_path(0.0).reverse_subpaths());
        Self::new(None, outline, 0.9, Affine::scale(USUAL_CAP_HEIGHT.recip()))
    }

    /// Centres the ink in a cell of another width, and narrows it if it would touch its neighbours.
    fn with_width(mut self, width: f64) -> Self {
        let ink = self.outline.bounding_box();
        if (width - self.advance).abs() > 1e-6 && ink.width() > 0.0 {
            let factor = (0.96 * width / ink.width()).min(1.0);
            let shift = width / 2.0 - factor * ink.center().x;
            let fit = Affine::new([factor, 0.0, 0.0, 1.0, shift, 0.0]);
            self.outline.apply_affine(fit);
            self.from_em = fit * self.from_em;
        }
        Self::new(self.id, self.outline, width, self.from_em)
    }
}

/// Collects an outline as the font parser draws it, scaled from font units.
struct OutlinePen {
    path: BezPath,
    scale: Vec2,
}

impl OutlinePen {
    fn point(&self, x: f32, y: f32) -> Point {
        Point::new(f64::from(x) * self.scale.x, f64::from(y) * self.scale.y)
    }
}

impl OutlineBuilder for OutlinePen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.point(x1, y1), self.point(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.curve_to(self.point(x1, y1), self.point(x2, y2), self.point(x, y));
    }

    fn close(&mut self) {
        if !self.path.elements().is_empty() {
            self.path.close_path();
        }
    }
}
