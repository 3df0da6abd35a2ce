//! IRI fragments, which address pictures, objects and companion files (WebCGM 3.1).
//!
//! Parse a [`Fragment`], then give it to [`Document::navigate`](crate::Document::navigate).
//!
//! ```
//! use webcgm::fragment::{Fragment, Highlight, Navigation, ObjectSelector};
//!
//! let fragment: Fragment = "name(cooling,move+addHighlight)".parse()?;
//! assert_eq!(fragment.objects(), Some(&ObjectSelector::Name("cooling".into())));
//! assert_eq!(fragment.navigation(), Some(Navigation::Move));
//! assert_eq!(fragment.highlight(), Some(Highlight::Add));
//! # Ok::<(), webcgm::Error>(())
//! ```

mod iri;
mod parse;
mod terms;

use std::fmt;

pub(crate) use iri::unescape;
pub use iri::{resolve, split, to_uri};
pub use terms::{Highlight, Navigation, ObjectSelector, PictureBehavior, PictureSelector};

/// The part of an IRI after `#`.
///
/// It parses from every form of 3.1.1.2, with or without the `#`, and displays in a form that
/// parses back to it. The empty fragment, which is the default, changes nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fragment {
    picture: Option<PictureSelector>,
    picture_behavior: Option<PictureBehavior>,
    objects: Option<ObjectSelector>,
    navigation: Option<Navigation>,
    highlight: Option<Highlight>,
    companion: Option<String>,
    /// Whether it was written `picid.objid`, which may instead be one id with a dot in it.
    dotted: bool,
}

impl Fragment {
    /// Selects objects with the default behavior, `zoom+newHighlight`.
    ///
    /// Unlike parsing, this is safe for an id or a name with any characters.
    pub fn new(objects: ObjectSelector) -> Self {
        Self { objects: Some(objects), ..Self::default() }
            .with_behavior(Some(Navigation::Zoom), Some(Highlight::New))
    }

    /// Sets the object behavior. With neither part it is the default, `zoom+newHighlight`.
    #[must_use]
    pub fn with_behavior(
        self,
        navigation: Option<Navigation>,
        highlight: Option<Highlight>,
    ) -> Self {
        match (&self.objects, navigation, highlight) {
            (None, ..) => self,
            (Some(ObjectSelector::ClearHighlight), ..) => {
                Self { navigation: None, highlight: Some(Highlight::New), ..self }
            }
            (_, None, None) => self.with_behavior(Some(Navigation::Zoom), Some(Highlight::New)),
            _ => Self { navigation, highlight, dotted: false, ..self },
        }
    }

    /// The picture that it selects.
    pub fn picture(&self) -> Option<&PictureSelector> {
        self.picture.as_ref()
    }

    /// Where the picture is to be shown. This counts only in a link that starts in a metafile.
    pub fn picture_behavior(&self) -> Option<&PictureBehavior> {
        self.picture_behavior.as_ref()
    }

    /// The objects that it selects.
    pub fn objects(&self) -> Option<&ObjectSelector> {
        self.objects.as_ref()
    }

    /// How the view changes.
    pub fn navigation(&self) -> Option<Navigation> {
        self.navigation
    }

    /// How the highlighting changes.
    pub fn highlight(&self) -> Option<Highlight> {
        self.highlight
    }

    /// The IRI in `xcf(…)`, relative to the metafile's own (3.1.1.5).
    ///
    /// The host fetches it for [`Document::apply_companion`](crate::Document::apply_companion).
    pub fn companion(&self) -> Option<&str> {
        self.companion.as_deref()
    }

    /// The fragment `picid.objid` read as a single id.
    pub(crate) fn undivided_id(&self) -> Option<String> {
        match (&self.picture, &self.objects) {
            (Some(PictureSelector::Id(picture)), Some(ObjectSelector::Id(id))) if self.dotted => {
                Some(format!("{picture}.{id}"))
            }
            _ => None,
        }
    }

    fn write_picture(&self, picture: &PictureSelector, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match picture {
            PictureSelector::Id(id) => write!(f, "pictid({}", iri::escape(id))?,
            PictureSelector::Sequence(number) => write!(f, "pictseqno({number}")?,
        }
        if let Some(behavior) = &self.picture_behavior {
            write!(f, ",{}", iri::escape(behavior.as_str()))?;
        }
        f.write_str(if self.objects.is_some() { ")." } else { ")" })
    }

    fn write_objects(&self, objects: &ObjectSelector, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (keyword, value) = match objects {
            ObjectSelector::Id(id) => ("id", id),
            ObjectSelector::Name(name) => ("name", name),
            ObjectSelector::ClearHighlight => return f.write_str("id(*,clearHighlight)"),
        };
        let navigation = self.navigation.map(Navigation::keyword);
        let terms: Vec<_> =
            navigation.into_iter().chain(self.highlight.map(Highlight::keyword)).collect();
        write!(f, "{keyword}({},{})", iri::escape(value), terms.join("+"))
    }
}

impl fmt::Display for Fragment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(companion) = &self.companion {
            return write!(f, "xcf({companion})");
        }
        if let (true, Some(PictureSelector::Id(picture)), Some(ObjectSelector::Id(id))) =
            (self.dotted, &self.picture, &self.objects)
        {
            return write!(f, "{}.{}", iri::escape(picture), iri::escape(id));
        }
        if let Some(picture) = &self.picture {
            self.write_picture(picture, f)?;
        }
        self.objects.as_ref().map_or(Ok(()), |objects| self.write_objects(objects, f))
    }
}
