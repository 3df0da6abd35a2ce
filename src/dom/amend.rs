//! Writing a document's structures and their attributes into its metafile.

use std::io::Write;

use super::{Attribute, AttributeName, Document, StructureKind, state::State};
use crate::{
    base::{Budget, Error, ErrorKind, Origin, Reservation, Result, Warning, WarningKind, Warnings},
    cgm::{
        convert::{self, Addition, Amendments, Change, ConvertOptions, Value},
        element::Sink,
        input::Input,
    },
    scene::{
        PictureTrace, StructureTrace, Trace,
        model::{Picture, Structure, StructureAttributes},
    },
};

/// T.14.5.
const LONGEST_STRING: usize = 2048;

impl Document {
    /// Writes the metafile in `original` as [`convert`](crate::convert()) does, with the structures
    /// and the attributes that this document has.
    ///
    /// `original` is the file that the document's metafile was read from. Callouts become
    /// structures of the file, and attributes that were set or removed, by a companion file, S1000D
    /// modules or the DOM, replace its own. Its version, its element list and its string encoding
    /// are raised if they must be. The graphics stay as they are.
    ///
    /// Style properties, transforms and XML metadata have no place in a metafile, and give a
    /// warning. The references that S1000D modules give need none, since the modules keep them.
    ///
    /// # Errors
    ///
    /// As for [`convert`](crate::convert()), or if the document's [`Budget`] runs out, or with
    /// [`ErrorKind::InvalidArgument`] if `original` is found to be another file.
    ///
    /// ```
    /// use webcgm::{ConvertOptions, Document, Metafile, dom::Attribute};
    ///
    /// let original = std::fs::read("examples/sample.cgm")?;
    /// let mut document = Document::new(&Metafile::parse(&original)?);
    /// let part = document.picture().structure_by_id("impeller").unwrap().id();
    /// document.set_attribute(part, Attribute::Screentip("Laufrad".into()))?;
    /// let mut amended = Vec::new();
    /// document.convert(&original, &ConvertOptions::new(), &mut amended)?;
    ///
    /// let document = Document::new(&Metafile::parse(&amended)?);
    /// let part = document.picture().structure_by_id("impeller").unwrap();
    /// assert_eq!(part.screentip(), Some("Laufrad"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn convert(
        &self,
        original: &[u8],
        options: &ConvertOptions,
        mut out: impl Write,
    ) -> Result<Vec<Warning>> {
        self.convert_to(original, options, &mut out)
    }

    fn convert_to(
        &self,
        original: &[u8],
        options: &ConvertOptions,
        out: &mut dyn Write,
    ) -> Result<Vec<Warning>> {
        let (budget, pictures) = (&self.job().stage(), &self.metafile().0.pictures);
        let input = Input::open(original, budget)?;
        let trace = Trace::of(&input, budget)?;
        if trace.pictures.len() != pictures.len() {
            return Err(mismatch());
        }
        let (amendments, warnings) = (Amendments::default(), Warnings::default());
        let mut draft = Draft { amendments, warnings, budget, held: budget.reservation() };
        for (index, (picture, traced)) in pictures.iter().zip(&trace.pictures).enumerate() {
            if options.picture.is_none_or(|wanted| wanted == index) {
                let state = self.state(index);
                state.warn_of_presentation("have no place in a metafile", &mut draft.warnings);
                draft.picture(&Subject { picture, state, traced, trace: &trace })?;
            }
        }
        drop(trace);
        let Draft { amendments, mut warnings, held: _held, .. } = draft;
        let replay = &mut |sink: &mut dyn Sink| input.read(budget, sink).map(drop);
        warnings.extend(convert::write(
            input.encoding(),
            replay,
            &amendments,
            options,
            budget,
            convert::Destination::Stream(out),
        )?);
        Ok(warnings.into_vec())
    }
}

fn mismatch() -> Error {
    Error::new(ErrorKind::InvalidArgument, "it is not the file that the document was read from")
}

/// A picture as the document has it, and as the file has it.
struct Subject<'a> {
    picture: &'a Picture,
    state: &'a State,
    traced: &'a PictureTrace,
    trace: &'a Trace,
}

/// The amendments so far.
struct Draft<'a> {
    amendments: Amendments,
    warnings: Warnings,
    budget: &'a Budget,
    held: Reservation,
}

impl Draft<'_> {
    fn warn(&mut self, kind: WarningKind, message: impl Into<String>) {
        self.warnings.push(kind, Origin::default(), message);
    }

    /// The document has the file's structures in their order, and callouts between them.
    fn picture(&mut self, subject: &Subject<'_>) -> Result<()> {
        let (picture, mut in_file) = (subject.picture, subject.traced.structures.iter().peekable());
        for (id, structure) in picture.structures.all().ids().zip(picture.structures.iter()) {
            let attributes = subject.state.overlay.attributes(picture, id);
            self.budget.tick(64 + attributes.bytes() / 8)?;
            match in_file.next_if(|traced| traced.id == structure.id) {
                Some(_) if *attributes == structure.attributes => {}
                Some(traced) => self.replace(&structure.attributes, attributes, traced, subject)?,
                None => self.enclose(structure, attributes, subject)?,
            }
        }
        let has_primitives = subject.traced.primitive_count == picture.primitives.len();
        if in_file.next().is_none() && has_primitives { Ok(()) } else { Err(mismatch()) }
    }

    /// Writes each attribute that differs in the place of the old one, or else after the others.
    fn replace(
        &mut self,
        old: &StructureAttributes,
        new: &StructureAttributes,
        traced: &StructureTrace,
        subject: &Subject<'_>,
    ) -> Result<()> {
        for &name in AttributeName::ALL {
            let value = name.read(new);
            if value == name.read(old) {
                continue;
            }
            let places = traced.attributes.iter().filter(|it| it.1 == name.as_str()).map(|it| it.0);
            for place in places.clone() {
                self.change_at(place, subject)?.removes = true;
            }
            let additions = self.additions(value, new, subject)?;
            let place = places.take_while(|&place| place <= traced.head_end).next();
            let change = self.change_at(place.unwrap_or(traced.head_end), subject)?;
            if place.is_some() { &mut change.before } else { &mut change.after }.extend(additions);
        }
        Ok(())
    }

    /// Writes a callout around its text.
    fn enclose(
        &mut self,
        callout: &Structure,
        attributes: &StructureAttributes,
        subject: &Subject<'_>,
    ) -> Result<()> {
        // 3.2.1: the only structure in a para is a subpara, and that holds none.
        let kind = match callout.parent.map(|parent| &subject.picture.structures[parent].kind) {
            Some(StructureKind::Para) => Some("subpara"),
            Some(StructureKind::Subpara) => None,
            _ => Some("grobject"),
        };
        let places = subject.traced.places_of(callout.primitives);
        let Some((kind, [first, last])) = kind.zip(places) else {
            let reason = "its text stands where no structure may, as in a segment or a subpara";
            self.warn(WarningKind::Unsupported, format!("{} is left out: {reason}", callout.id));
            return Ok(());
        };
        let mut head = vec![Addition::Begin { id: callout.id.clone(), kind }];
        self.admit(&head[0], subject);
        for name in AttributeName::ALL {
            head.extend(self.additions(name.read(attributes), attributes, subject)?);
        }
        head.push(Addition::Body);
        self.change_at(first, subject)?.before.extend(head);
        self.change_at(last, subject)?.after.push(Addition::End);
        Ok(())
    }

    fn change_at(&mut self, place: u64, subject: &Subject<'_>) -> Result<&mut Change> {
        self.held.add(4 * size_of::<Change>() + 8 * size_of::<Addition>())?;
        self.upgrade(subject);
        Ok(self.amendments.changes.entry(place).or_default())
    }

    fn upgrade(&mut self, Subject { traced, trace, .. }: &Subject<'_>) -> &mut convert::Upgrade {
        self.amendments.upgrades.entry(traced.metafile).or_insert(trace.metafiles[traced.metafile])
    }

    /// The elements that give `attribute`, which is one of `all`.
    fn additions(
        &mut self,
        attribute: Option<Attribute>,
        all: &StructureAttributes,
        subject: &Subject<'_>,
    ) -> Result<Vec<Addition>> {
        let Some(attribute) = attribute else { return Ok(Vec::new()) };
        let name = attribute.name();
        // It stands here, in its element and in that element's bytes.
        self.held.add(4 * name.bytes_in(all) + 4 * size_of::<Addition>())?;
        let vdc = |points: &[kurbo::Point]| to_vdc(points, subject.picture);
        let values = match attribute {
            Attribute::Links(links) => {
                let strings = links.into_iter().map(|it| vec![it.uri, it.title, it.behavior]);
                strings.map(Value::Strings).collect()
            }
            Attribute::Names(names) => {
                names.into_iter().map(|it| Value::Strings(vec![it])).collect()
            }
            Attribute::Region(region) => {
                let parts = region.iter().map(|part| (part.kind as u8, vdc(&part.points)));
                vec![Value::Region(parts.collect())]
            }
            Attribute::ViewContext(rect) => {
                vec![Value::Points(vdc(&[
                    (rect.xll, rect.yll).into(),
                    (rect.xur, rect.yur).into(),
                ]))]
            }
            other => vec![Value::Strings(vec![other.to_string()])],
        };
        if subject.traced.is_edition_1
            && matches!(name, AttributeName::Visibility | AttributeName::Interactivity)
        {
            let message = format!("the file declares edition 1.0, whose viewers ignore {name}");
            self.warn(WarningKind::Unsupported, message);
        }
        let additions = values.into_iter().map(|value| Addition::Attribute(name.as_str(), value));
        let additions: Vec<_> = additions.collect();
        additions.iter().for_each(|addition| self.admit(addition, subject));
        Ok(additions)
    }

    /// Sees to it that the metafile's strings can hold the text of `addition`.
    fn admit(&mut self, addition: &Addition, subject: &Subject<'_>) {
        for text in addition.strings() {
            let encoded = subject.traced.strings.encode(text);
            if encoded.is_none() && !std::mem::replace(&mut self.upgrade(subject).needs_utf_8, true)
            {
                self.warn(WarningKind::Unsupported, convert::RECODING);
            }
            if encoded.map_or(text.len(), |bytes| bytes.len()) > LONGEST_STRING {
                let message = format!("a new string has more than WebCGM's {LONGEST_STRING} bytes");
                self.warn(WarningKind::BadValue, message);
            }
        }
    }
}

/// Points of NVDC in VDC, to between a millionth and a ten-millionth of the picture's longer side.
/// That drops the noise of the mapping, so that 12.5 stays 12.5.
fn to_vdc(points: &[kurbo::Point], picture: &Picture) -> Vec<kurbo::Point> {
    let inverse = picture.to_nvdc.inverse();
    let side = picture.size.max_side() * inverse.as_coeffs()[0].abs();
    let steps = 10_f64.powi(6 - side.log10().floor() as i32);
    // `max` and `min` leave no NaN, as `clamp` would.
    let round =
        |value: f64| f64::max(((value * steps).round() / steps).min(f64::MAX), f64::MIN) + 0.0;
    points
        .iter()
        .map(|&point| inverse * point)
        .map(|it| (round(it.x), round(it.y)).into())
        .collect()
}
