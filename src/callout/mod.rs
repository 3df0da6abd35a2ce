//! Turning the item numbers that are plain text into objects.
//!
//! 1. [`words`] joins the texts that stand side by side into words, and those into phrases.
//! 2. [`scheme`] picks the words that read as item numbers.
//! 3. [`existing`] drops those that are hotspots already, and [`dimension`] those that stand on a
//!    dimension line.
//! 4. [`region`] gives each of the rest room for a pointer.
//!
//! Lengths are in units of a text's *height*, which is that of its character cells from bottomline
//! to topline. In Helvetica that is 1.6 times the height of a digit.

mod dimension;
mod existing;
#[cfg(feature = "regex")]
mod pattern;
mod region;
mod scheme;
mod words;

use std::{
    collections::{HashMap, HashSet},
    fmt,
    panic::AssertUnwindSafe,
    sync::Arc,
};

#[cfg(feature = "regex")]
pub use pattern::CalloutPattern;

use crate::{
    base::{Budget, Result},
    companion::{aci::Aci, xml},
    paint::{Extents, Scene},
    scene::{
        model::{Enclosure, Key, Metafile, StructureAttributes},
        overlay::Overlay,
    },
    typeset::fonts::Fonts,
};
use {dimension::Strokes, existing::Existing, words::Lettering};

type Pattern = dyn Fn(&str) -> Option<String> + Send + Sync;

/// How [`Metafile::with_callouts`] finds item numbers.
#[derive(Clone, Default)]
#[must_use]
pub struct Callouts {
    /// A panic in it leaves nothing of ours half changed.
    pattern: Option<Arc<AssertUnwindSafe<Box<Pattern>>>>,
    fonts: Fonts,
    aci: Aci,
}

impl Callouts {
    /// Takes up to three digits, with or without a variant letter, such as `7`, `005` and `12A`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces the scheme. `pattern` is given a word or a phrase of up to 100 bytes, without the
    /// white space around it, and returns the name of its callout if it is one.
    ///
    /// ```
    /// let switches = webcgm::Callouts::new().pattern(|text| {
    ///     let number: u8 = text.strip_prefix('S')?.parse().ok()?;
    ///     Some(format!("S{number}"))
    /// });
    /// ```
    pub fn pattern(self, pattern: impl Fn(&str) -> Option<String> + Send + Sync + 'static) -> Self {
        Self { pattern: Some(Arc::new(AssertUnwindSafe(Box::new(pattern)))), ..self }
    }

    /// Sets the fonts that text is measured with. They should be those that it is drawn with.
    pub fn fonts(self, fonts: Fonts) -> Self {
        Self { fonts, ..self }
    }

    /// Sets the font substitutions and the defaults that text is measured with.
    pub fn aci(self, aci: Aci) -> Self {
        Self { aci, ..self }
    }

    /// The new objects of one picture, in painting order.
    fn find(&self, scene: &Scene<'_>, metafile_id: &str) -> Result<Vec<Enclosure>> {
        let (lettering, budget) = (Lettering::new(scene)?, scene.budget);
        let (mut numbers, mut held) = (Vec::new(), budget.reservation());
        let pattern = self.pattern.as_deref().map(|pattern| &*pattern.0);
        for phrase in lettering.phrases() {
            for number in scheme::numbers(&phrase, pattern, metafile_id, budget)? {
                held.add(BYTES_PER_NUMBER + 4 * number.name.len())?;
                numbers.push(number);
            }
        }
        if numbers.is_empty() {
            return Ok(Vec::new());
        }
        numbers.sort_by_key(|number| number.word.primitives.start);
        let (existing, mut strokes) = (Existing::new(scene, &lettering)?, None);
        let (mut found, mut ids) = (Vec::new(), Ids::default());
        for scheme::Number { name, word } in numbers {
            if existing.covers(&word, &name)? {
                continue;
            }
            let strokes = match &strokes {
                Some(strokes) => strokes,
                None => strokes.insert(Strokes::new(scene)?),
            };
            if !strokes.measure(&word.place, budget)? {
                let (id, region) = (ids.next(&name, scene)?, region::around(&word, &lettering));
                let attributes = StructureAttributes {
                    region: vec![region],
                    names: vec![name],
                    ..Default::default()
                };
                found.push(Enclosure { primitives: word.primitives, id, attributes });
            }
        }
        Ok(found)
    }
}

/// A number, its object and its id in the lists that are made of them, without their strings.
const BYTES_PER_NUMBER: usize = 1536;

impl fmt::Debug for Callouts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Callouts").field("pattern", &self.pattern.is_some()).finish_non_exhaustive()
    }
}

impl Metafile {
    /// This metafile with a `grobject` around each item number that is plain text, in all its
    /// pictures. It draws the same pixels.
    ///
    /// Each object has the number as its name, a region, and an id such as `callout-7`, or
    /// `callout-7-2` for the second 7. A number that is a hotspot already is left alone.
    /// `docs/s1000d.md` has the rules.
    ///
    /// The result is another metafile, so the [`NodeId`](crate::dom::NodeId)s of this one do not
    /// hold for it. Its data is copied only if a clone or a document shares it.
    ///
    /// # Errors
    ///
    /// If it goes over the limits that the metafile was read under.
    ///
    /// ```
    /// use webcgm::{Callouts, Document, Metafile};
    ///
    /// let text = "BEGMF 'm'; BEGPIC 'p'; BEGPICBODY; TEXT 900,900 final '12A'; ENDPIC; ENDMF;";
    /// let metafile = Metafile::parse(text.as_bytes())?.with_callouts(&Callouts::new())?;
    /// let document = Document::new(&metafile);
    /// let callout = document.picture().structures_by_name("12A").next().unwrap();
    /// assert_eq!(callout.aps_id(), "callout-12A");
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    pub fn with_callouts(self, callouts: &Callouts) -> Result<Self> {
        let budget = Budget::new(&self.0.limits);
        self.with_callouts_within(callouts, &budget)
    }

    /// Like [`with_callouts`](Self::with_callouts), as a part of the job that `budget` is for.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn with_callouts_within(self, callouts: &Callouts, budget: &Budget) -> Result<Self> {
        let (overlay, Callouts { fonts, aci, .. }) = (&Overlay::default(), callouts);
        let (mut found, mut held) = (Vec::new(), budget.reservation());
        for picture in &self.0.pictures {
            budget.tick(64)?;
            let extents = &Extents::default();
            let new = callouts
                .find(&Scene { picture, overlay, fonts, aci, budget, extents }, self.id())?;
            held.add(new.iter().map(Enclosure::bytes).sum())?;
            found.push(new);
        }
        self.enclosing(found, budget)
    }
}

/// Gives out ids that are XML names (3.1.1.3), and that no structure of the picture has.
#[derive(Default)]
struct Ids {
    /// How many have been tried for each name.
    tried: HashMap<String, usize>,
    given: HashSet<String>,
}

impl Ids {
    fn next(&mut self, name: &str, scene: &Scene<'_>) -> Result<String> {
        // In a fragment, a full stop divides the id of a picture from that of an object.
        let is_kept = |c: char| c != '.' && c != ':' && xml::is_name(&format!("a{c}"));
        let stem = format!("callout-{}", name.replace(|c| !is_kept(c), "_"));
        let tried = self.tried.entry(stem.clone()).or_default();
        loop {
            scene.budget.tick(64)?;
            *tried += 1;
            let id = if *tried == 1 { stem.clone() } else { format!("{stem}-{tried}") };
            if scene.picture.structures_with(Key::Id(&id), scene.budget)?.is_empty()
                && self.given.insert(id.clone())
            {
                return Ok(id);
            }
        }
    }
}
