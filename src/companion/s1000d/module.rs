//! What one file says of its figures, as plain data.

use super::{
    keys::{file_key, icn_key},
    reader,
};
use crate::base::{Budget, Location, Reservation, Result, Warning};

/// A data module of S1000D 2.3 to 6, or an ICN metadata file.
#[derive(Clone, Debug)]
pub struct Module {
    pub(super) name: String,
    /// Its code, such as `DMC-PUMP-A-00-00-00-00A-941A-D`. It may be empty.
    pub(crate) code: String,
    /// Its language and its extension, which tell apart the modules of one code.
    pub(super) variant: String,
    /// The issue number, and that of the draft.
    pub(super) issue: (u32, u32),
    pub(crate) is_icn_metadata: bool,
    pub(crate) figures: Vec<Figure>,
    /// The lines of a parts catalogue. They hold for all its sheets.
    pub(crate) items: Vec<Item>,
    /// The entries of a parts repository.
    pub(super) repository: Vec<Part>,
    pub(super) warnings: Vec<Warning>,
    pub(super) _held: Reservation,
}

impl Module {
    /// Reads the XML of a module, or gives `None` if it is another kind of XML document, such as a
    /// publication module. `name` is what messages call it, and is usually its path.
    ///
    /// # Errors
    ///
    /// If the XML is not well-formed, or goes over the default [`Limits`](crate::Limits).
    pub fn parse(name: &str, xml: &[u8]) -> Result<Option<Self>> {
        Self::parse_within(name, xml, &Budget::default())
    }

    /// Like [`parse`](Self::parse), as a part of the job that `budget` is for.
    ///
    /// # Errors
    ///
    /// If the XML is not well-formed, or the budget runs out.
    pub fn parse_within(name: &str, xml: &[u8], budget: &Budget) -> Result<Option<Self>> {
        reader::read(name, xml, &budget.stage())
    }

    /// The name that it was read with.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What was skipped in reading it.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// One use of an illustration.
#[derive(Clone, Debug)]
pub(crate) struct Figure {
    pub icn: String,
    /// The system identifier of its entity.
    pub file: Option<String>,
    pub location: Location,
    /// Whether the module's items are numbered in it, as they are not in a symbol.
    pub is_sheet: bool,
    pub hotspots: Vec<Hotspot>,
}

impl Figure {
    /// What its file may be called, as ICNs.
    pub fn keys(&self) -> impl Iterator<Item = String> {
        let own = icn_key(&self.icn);
        let of_file = self.file.as_deref().map(icn_key).filter(|key| *key != own);
        [own].into_iter().chain(of_file)
    }

    /// The name of its file in capitals, if its entity gives one with an extension.
    pub fn file_name(&self) -> Option<String> {
        self.file.as_deref().map(file_key).filter(|name| name.contains('.'))
    }
}

/// A `hotspot` or an `icnObject`.
#[derive(Clone, Debug)]
pub(crate) struct Hotspot {
    /// Its own id in the module, which the text refers to.
    pub id: Option<String>,
    pub structure_id: Option<String>,
    pub structure_name: Option<String>,
    pub title: Option<String>,
    pub description: Option<String>,
    /// Each with the name that its element has since issue 4.
    pub references: Vec<(&'static str, String)>,
    pub location: Location,
}

impl Hotspot {
    /// Says that no structure is found for it.
    pub fn absence(&self) -> String {
        let id = self.structure_id.iter().map(|id| format!("the id '{id}'"));
        let name = self.structure_name.iter().map(|name| format!("the name '{name}'"));
        format!("no structure has {} of a hotspot", id.chain(name).collect::<Vec<_>>().join(" or "))
    }
}

/// A catalogue sequence number.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    /// With its variant, such as `005A`.
    pub number: String,
    /// More than one if there are alternatives.
    pub parts: Vec<Part>,
    pub is_illustrated: bool,
    pub location: Location,
}

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub manufacturer: Option<String>,
    pub number: Option<String>,
    pub description: Option<String>,
    pub quantity: Option<String>,
}
