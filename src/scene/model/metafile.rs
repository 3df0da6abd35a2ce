//! The metafile as a whole.

use std::sync::Arc;

use super::Picture;
use crate::{
    base::{Limits, Reservation, Warning},
    scene::cells::Cache,
};

/// A parsed metafile. It never changes, and clones share its data.
#[derive(Clone, Debug)]
pub struct Metafile(pub(crate) Arc<MetafileData>);

impl Metafile {
    /// The identifier that BEGIN METAFILE gives.
    #[doc(alias = "metafileID")]
    pub fn id(&self) -> &str {
        &self.0.id
    }

    /// The version of ISO 8632 that it declares, from 1 to 4.
    #[doc(alias = "metafileVersion")]
    pub fn version(&self) -> i32 {
        self.0.version
    }

    /// The text of METAFILE DESCRIPTION.
    #[doc(alias = "metafileDescription")]
    pub fn description(&self) -> &str {
        &self.0.description
    }

    /// The profile that its description names, such as `WebCGM` or `S1000D`.
    pub fn profile(&self) -> Option<&str> {
        description_item(self.description(), "ProfileId")
    }

    /// The edition of that profile, such as `2.1`.
    pub fn profile_edition(&self) -> Option<&str> {
        description_item(self.description(), "ProfileEd")
    }

    /// How many pictures it has: at least one.
    pub fn picture_count(&self) -> usize {
        self.0.pictures.len()
    }

    /// What was skipped or repaired in reading it. Drawing may give more warnings.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }
}

/// The item of a keyword in a description (T.16.2), however it is quoted.
pub(crate) fn description_item<'a>(description: &'a str, keyword: &str) -> Option<&'a str> {
    description.split(['"', '\'', ',', ';']).find_map(|piece| {
        let (head, item) = piece.split_once(':')?;
        head.trim().eq_ignore_ascii_case(keyword).then(|| item.trim())
    })
}

#[derive(Debug)]
pub(crate) struct MetafileData {
    pub id: String,
    pub version: i32,
    pub description: String,
    /// At least one.
    pub pictures: Vec<Picture>,
    pub warnings: Vec<Warning>,
    /// Whether more of the file's bytes were skipped than read.
    pub is_mostly_unreadable: bool,
    /// The limits that it was read under, which also hold for drawing it.
    pub limits: Limits,
    /// Its memory, on the budget that it was read within.
    pub held: Reservation,
    /// The decoded tiles of all its rasters.
    pub cache: Arc<Cache>,
}
