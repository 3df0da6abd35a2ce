//! The keywords of a fragment (3.1.2).

use std::fmt;

/// Which picture of a metafile a fragment selects (3.1.2.1).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PictureSelector {
    /// `pictid(…)`: the picture with this id, or else the first.
    Id(String),
    /// `pictseqno(…)`: the picture at this position, counted from 1, or else the last.
    Sequence(usize),
}

/// Which objects of a picture a fragment selects (3.1.2.3).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ObjectSelector {
    /// `id(…)`: the object with this id.
    Id(String),
    /// `name(…)`: every object with this name.
    Name(String),
    /// `id(*,clearHighlight)`: all highlighting is removed, and the view stays.
    ClearHighlight,
}

/// How an object behavior changes the view (3.1.2.4.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Navigation {
    /// Shows the whole picture.
    Full,
    /// Fits the objects into the viewport.
    Zoom,
    /// Centres the objects, and zooms out only if they do not fit.
    Move,
}

impl Navigation {
    pub(super) const ALL: [Self; 3] = [Self::Full, Self::Zoom, Self::Move];

    pub(super) fn keyword(self) -> &'static str {
        match self {
            Self::Full => "full",
            Self::Zoom => "zoom",
            Self::Move => "move",
        }
    }
}

/// What becomes of earlier highlighting when objects are highlighted (3.1.2.4.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Highlight {
    /// It is removed.
    #[doc(alias = "newHighlight")]
    New,
    /// It stays.
    #[doc(alias = "addHighlight")]
    Add,
}

impl Highlight {
    pub(super) const ALL: [Self; 2] = [Self::New, Self::Add];

    pub(super) fn keyword(self) -> &'static str {
        match self {
            Self::New => "newHighlight",
            Self::Add => "addHighlight",
        }
    }
}

/// Where the destination of a link is shown (3.1.2.2).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PictureBehavior {
    /// `_blank`: in a new window.
    Blank,
    /// `_self`: in the frame that holds the picture.
    SameFrame,
    /// `_parent`: in that frame's parent.
    Parent,
    /// `_replace`: in the picture's own rectangle, or like `_self` if it is not a metafile.
    Replace,
    /// `_top`: in the whole window.
    Top,
    /// In the frame or window of this name.
    Target(String),
}

impl PictureBehavior {
    /// Reads a keyword or a frame's name. The empty string gives `None`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        [Self::Blank, Self::SameFrame, Self::Parent, Self::Replace, Self::Top]
            .into_iter()
            .find(|known| known.as_str().eq_ignore_ascii_case(text))
            .or_else(|| (!text.is_empty()).then(|| Self::Target(text.into())))
    }

    /// The keyword or the frame's name.
    pub fn as_str(&self) -> &str {
        match self {
            Self::Blank => "_blank",
            Self::SameFrame => "_self",
            Self::Parent => "_parent",
            Self::Replace => "_replace",
            Self::Top => "_top",
            Self::Target(name) => name,
        }
    }
}

impl fmt::Display for PictureBehavior {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
