//! The one state machine: it turns a stream of elements into an immutable [`Metafile`].
//!
//! This module follows the metafile's outline. [`state`] holds what attribute and control elements
//! set, in VDC; [`body`] builds one picture from the primitives, in NVDC.

mod backdrop;
mod body;
mod cells;
mod compound;
mod conics;
mod ledger;
mod modal;
mod outline;
mod report;
mod resolve;
mod segments;
mod state;
mod structures;
mod tables;
mod text;
mod trace;
mod vdc_mapping;

use std::sync::Arc;

use self::{
    body::Body, ledger::Ledger, segments::Segments, state::Settings, text::Catalogue,
    vdc_mapping::Space,
};
use crate::{
    base::{
        ALLOCATION, Budget, Error, ErrorKind, Limit, Location, Origin, Result, Warning, WarningKind,
    },
    cgm::{
        element::{
            ColourValueExtent, Delimiter, Descriptor, Element, Encoding, Fault, FaultKind, Sink,
            StringEncoding, Syntax, Tally,
        },
        input::Input,
    },
    scene::{
        cells::Cache,
        model::{Arena, ColourModel, Metafile, MetafileData, Picture, ProtectionRegion},
    },
};
pub(crate) use report::Report;
pub(crate) use trace::{PictureTrace, StructureTrace, Trace};

/// What a warning is taken to hold.
const WARNING_BYTES: usize = 256;

/// Decodes `bytes` and builds the model from their elements.
pub(super) fn interpret(bytes: &[u8], budget: &Budget) -> Result<Metafile> {
    let mut interpreter = Interpreter::new(bytes.len(), budget);
    let input = Input::open(bytes, budget)?;
    let tally = input.read(budget, &mut interpreter)?;
    interpreter.finish(tally)
}

/// What lasts from picture to picture.
struct Shared {
    syntax: Syntax,
    budget: Budget,
    ledger: Ledger,
    report: Report,
    catalogue: Catalogue,
    cache: Arc<Cache>,
    segments: Segments,
    /// The work so far that counts against [`Limit::Detail`].
    detail: u64,
}

impl Shared {
    /// Counts work that a short file could multiply, and fails if there is too much in all.
    fn count_detail(&mut self, work: usize) -> Result<()> {
        self.detail = self.detail.saturating_add(work as u64);
        self.budget.check(Limit::Detail, self.detail)?;
        self.budget.tick(work)
    }

    /// The same for entries of the interpreter's tables that are copied.
    fn count_copied_entries(&mut self, count: usize) -> Result<()> {
        const BYTES_PER_ENTRY: usize = 32;
        self.count_detail(count)?;
        self.ledger.add_to_tables(count * BYTES_PER_ENTRY);
        self.budget.afford(count * BYTES_PER_ENTRY)
    }

    /// The same for a list of protection regions that a set of controls gets.
    fn count_copied_regions(&mut self, count: usize) -> Result<()> {
        // A picture counts a short list with each set.
        let long = if count > 4 { count } else { 0 };
        self.ledger.add_to_model(2 * long * size_of::<ProtectionRegion>());
        self.count_detail(count.saturating_sub(4))
    }

    fn misplaced(&mut self) {
        self.report.warn(WarningKind::BadElement, "it may not stand here, and is skipped");
    }
}

#[derive(Default)]
enum Phase {
    /// In the metafile descriptor, or between pictures.
    #[default]
    Outside,
    /// In a picture descriptor, with the picture's id.
    Describing(String, Box<Settings>),
    Drawing(Box<Body>),
    /// In a segment of the metafile descriptor.
    GlobalSegment(Box<Body>),
}

/// What a metafile says of itself.
#[derive(Default)]
struct Identity {
    id: String,
    version: Option<i32>,
    description: String,
    /// Whether its pictures are made to lie over an image.
    is_overlay: bool,
}

struct Interpreter {
    shared: Shared,
    identity: Identity,
    /// That of the first metafile, once another has begun.
    first_identity: Option<Identity>,
    /// Whether anything was lost since the last picture ended.
    has_loss: bool,
    /// What each picture starts with.
    defaults: Settings,
    phase: Phase,
    pictures: Arena<Picture>,
    /// The length of the file, until the first picture has made room for it.
    unclaimed_bytes: usize,
}

impl Sink for Interpreter {
    fn element(&mut self, element: Element<'_>, location: Location) -> Result<()> {
        let origin = Origin::new(element.kind().name, location);
        self.shared.report.origin = origin;
        self.shared.syntax.observe(&element);
        let Shared { ledger, budget, .. } = &mut self.shared;
        let interpreted =
            ledger.add_element(&element, budget).and_then(|()| self.interpret(element));
        interpreted.and_then(|()| self.charge_memory()).map_err(|error| error.at(origin))
    }

    fn fault(&mut self, fault: Fault) {
        self.has_loss |= matches!(fault.kind, FaultKind::Lost | FaultKind::Truncated);
        fault.warn(&mut self.shared.report.warnings);
    }

    fn next_metafile(&mut self, _: Encoding, _: Location) -> Result<()> {
        self.end_picture()?;
        let ended = std::mem::take(&mut self.identity);
        self.first_identity.get_or_insert(ended);
        self.defaults = Settings::default();
        (self.shared.syntax, self.shared.catalogue) = Default::default();
        self.shared.segments.forget_all();
        self.shared.ledger.end_metafile();
        self.shared.budget.tick(1024)
    }
}

impl Interpreter {
    /// `length` is that of the file.
    fn new(length: usize, budget: &Budget) -> Self {
        let shared = Shared {
            syntax: Syntax::default(),
            budget: budget.clone(),
            ledger: Ledger::new(budget),
            report: Report::default(),
            catalogue: Catalogue::default(),
            cache: Arc::default(),
            segments: Segments::default(),
            detail: 0,
        };
        Self {
            shared,
            identity: Identity::default(),
            first_identity: None,
            has_loss: false,
            defaults: Settings::default(),
            phase: Phase::default(),
            pictures: Arena::default(),
            unclaimed_bytes: length,
        }
    }

    #[inline]
    fn charge_memory(&mut self) -> Result<()> {
        let open = match &self.phase {
            Phase::Drawing(body) | Phase::GlobalSegment(body) => body.bytes(),
            Phase::Outside | Phase::Describing(..) => 0,
        };
        self.shared.ledger.charge(open + self.pictures.bytes())
    }

    fn interpret(&mut self, element: Element<'_>) -> Result<()> {
        let strings = self.shared.syntax.strings;
        match (element, &mut self.phase) {
            (Element::Delimiter(Delimiter::NoOp) | Element::External(_), _)
            | (Element::EndDefaults, _) => {}
            (Element::Delimiter(Delimiter::BeginMetafile(id)), _) => {
                let (_, id) = StringEncoding::from_metafile_id(&id);
                self.identity.id = strings.decode(id);
            }
            (Element::Delimiter(Delimiter::BeginPicture(id)), _) => {
                self.end_picture()?;
                self.shared.ledger.begin_picture();
                self.phase = Phase::Describing(strings.decode(&id), self.fresh_settings()?);
            }
            (Element::Delimiter(Delimiter::EndPicture | Delimiter::EndMetafile), _) => {
                self.end_picture()?;
            }
            (Element::Descriptor(descriptor), _) => self.describe(&descriptor),
            (Element::Delimiter(Delimiter::BeginPictureBody), Phase::Describing(..)) => {
                self.begin_body();
            }
            (element @ Element::Delimiter(Delimiter::BeginSegment(_)), Phase::Outside) => {
                let settings = *self.fresh_settings()?;
                let body = Body::new(String::new(), settings, &self.shared);
                self.phase = Phase::GlobalSegment(Box::new(body));
                self.interpret(element)?;
            }
            (Element::Delimiter(Delimiter::EndSegment), Phase::GlobalSegment(body)) => {
                body.end_segment(false, &mut self.shared)?;
                self.phase = Phase::Outside;
            }
            (element, Phase::Drawing(body) | Phase::GlobalSegment(body)) => {
                body.element(element, &mut self.shared)?;
            }
            (element @ (Element::Primitive(_) | Element::Delimiter(_)), Phase::Describing(..)) => {
                let message = "BEGIN PICTURE BODY is missing before it";
                self.shared.report.warn(WarningKind::BadElement, message);
                self.begin_body();
                self.interpret(element)?;
            }
            (element, Phase::Describing(_, settings)) => {
                if !settings.set_background_alpha(&element) {
                    settings.set(element, &mut self.shared)?;
                }
            }
            (element, Phase::Outside) => self.defaults.set(element, &mut self.shared)?,
        }
        Ok(())
    }

    fn describe(&mut self, descriptor: &Descriptor<'_>) {
        let Shared { syntax, catalogue, report, .. } = &mut self.shared;
        catalogue.describe(descriptor, syntax.strings);
        let palette = &mut self.defaults.tables.palette;
        match *descriptor {
            Descriptor::MetafileVersion(version) => self.identity.version = Some(version),
            Descriptor::MetafileDescription(ref text) => {
                self.identity.description = syntax.strings.decode(text);
                self.identity.is_overlay = backdrop::is_overlay(&self.identity.description);
            }
            Descriptor::ColourPrecision(precision) => palette.largest = precision.largest(),
            Descriptor::ColourValueExtent(extent) => {
                palette.extent = component_mapping(extent);
                if palette.extent.is_none() {
                    report.warn(WarningKind::BadValue, "the extent is empty, and is ignored");
                }
            }
            Descriptor::ColourModel(index) => {
                palette.model = match index {
                    1 | 5 | 7 => ColourModel::Rgb,
                    2 => ColourModel::CieLab,
                    3 => ColourModel::CieLuv,
                    4 => ColourModel::Cmyk,
                    6 | 8 => ColourModel::RgbAlpha,
                    _ => {
                        let message = format!("model {index} is unknown; RGB is used");
                        report.warn(WarningKind::BadValue, message);
                        ColourModel::Rgb
                    }
                };
            }
            Descriptor::ColourCalibration(_) => {
                report.warn(WarningKind::Unsupported, "colours are drawn without calibration");
            }
            Descriptor::GlyphMapping(_) => {
                report.warn(WarningKind::Unsupported, "the mapping is not applied to text");
            }
            _ => {}
        }
    }

    fn fresh_settings(&mut self) -> Result<Box<Settings>> {
        // An empty picture weighs about as much as this many entries.
        const PICTURE: usize = 100;
        self.shared.count_copied_entries(PICTURE + self.defaults.weight())?;
        let space = Space { default_extent: self.defaults.space.extent, ..self.defaults.space };
        Ok(Box::new(Settings { space, ..self.defaults.clone() }))
    }

    fn begin_body(&mut self) {
        self.phase = match std::mem::take(&mut self.phase) {
            Phase::Describing(id, settings) => {
                let mut body = Box::new(Body::new(id, *settings, &self.shared));
                body.picture.reserve(std::mem::take(&mut self.unclaimed_bytes));
                Phase::Drawing(body)
            }
            other => other,
        };
    }

    fn end_picture(&mut self) -> Result<()> {
        self.begin_body();
        if let Phase::Drawing(body) = std::mem::take(&mut self.phase) {
            let has_loss = std::mem::take(&mut self.has_loss);
            let has_background = body.settings.tables.palette.defined(0).is_some();
            let mut picture = Picture { has_loss, ..body.finish(&mut self.shared)? };
            if self.identity.is_overlay && !has_background {
                picture.background = backdrop::behind_overlay(&picture);
            }
            self.shared.ledger.end_picture(picture.bytes() + 8 * ALLOCATION);
            self.pictures.push(picture);
            self.shared.segments.forget_local();
        }
        Ok(())
    }

    fn finish(mut self, tally: Tally) -> Result<Metafile> {
        self.end_picture()?;
        self.shared.budget.poll()?;
        if let Some(last) = self.pictures.all().ids().next_back() {
            self.pictures[last].has_loss |= self.has_loss;
        }
        let warnings = self.shared.report.warnings.into_vec();
        if self.pictures.is_empty() {
            let message = match Warning::root_cause(&warnings) {
                Some(cause) => format!("the metafile has no picture: {cause}"),
                None => "the metafile has no picture".to_owned(),
            };
            return Err(Error::new(ErrorKind::Malformed, message));
        }
        let Identity { id, version, description, .. } =
            self.first_identity.unwrap_or(self.identity);
        self.pictures.shrink_to_fit();
        let listed = size_of::<MetafileData>() + warnings.len() * WARNING_BYTES;
        self.shared.ledger.add_to_model(listed + self.pictures.bytes());
        Ok(Metafile(Arc::new(MetafileData {
            id,
            version: version.unwrap_or(1),
            description,
            is_mostly_unreadable: tally.is_mostly_unreadable(),
            pictures: self.pictures.into(),
            warnings,
            limits: self.shared.budget.limits().clone(),
            held: self.shared.ledger.close()?,
            cache: self.shared.cache,
        })))
    }
}

/// A scale and an offset for each component, unless a colour component has no range.
fn component_mapping(extent: ColourValueExtent) -> Option<[[f64; 2]; 4]> {
    match extent {
        ColourValueExtent::Scaled([a, b, c]) => Some([a, b, c, [0.0, 1.0]]),
        ColourValueExtent::Range { min, max } => (0..3).all(|c| min[c] != max[c]).then(|| {
            std::array::from_fn(|c| match f64::from(max[c]) - f64::from(min[c]) {
                0.0 => [0.0, 1.0],
                range => [1.0 / range, -f64::from(min[c]) / range],
            })
        }),
    }
}
