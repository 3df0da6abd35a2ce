//! Parts lists, and the objects that their items stand for.

use super::{Document, NodeId, Picture};
use crate::{
    base::{Limit, Result},
    companion::s1000d::{DataSet, Targets},
    scene::model::{Id, Structure},
};

/// A line of a parts catalogue.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part<'a> {
    /// The item number as the module writes it, with its variant, such as `005A`. Alternative parts
    /// have the same one.
    pub item: &'a str,
    /// The part number.
    pub number: Option<&'a str>,
    /// The catalogue's description, or else that of a parts repository.
    pub description: Option<&'a str>,
    /// The quantity in the next higher assembly. It need not be a number, as `AR` is not.
    pub quantity: Option<&'a str>,
}

impl Document {
    /// The lines of the parts catalogues of which this figure is a sheet, in order. The figure is
    /// known as [`DataSet::modules_of`] describes.
    ///
    /// ```
    /// use webcgm::s1000d::{DataSet, Module};
    /// use webcgm::{Callouts, Document, Metafile};
    ///
    /// let file = "examples/s1000d/ICN-PUMP0-00002-001-01.CGM";
    /// let xml = std::fs::read("examples/s1000d/catalogue.xml")?;
    /// let modules = DataSet::new(Module::parse("catalogue.xml", &xml)?);
    /// let metafile = Metafile::parse(&std::fs::read(file)?)?.with_callouts(&Callouts::new())?;
    /// let document = Document::new(&metafile);
    /// let parts = document.parts(&modules, Some(file));
    /// assert_eq!((parts[2].item, parts[2].description), ("003", Some("Impeller")));
    /// let callouts = document.picture().objects_of_items(parts.iter().map(|part| part.item))?;
    /// assert_eq!(callouts[2].len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parts<'a>(&self, modules: &'a DataSet, file: Option<&str>) -> Vec<Part<'a>> {
        let by_module = modules.uses_of(self.metafile(), file).chunk_by(|a, b| a.0 == b.0);
        let catalogues = by_module.filter_map(|uses| {
            uses.iter().map(|&place| modules.figure(place)).find(|(_, figure)| figure.is_sheet)
        });
        let items = catalogues.flat_map(|(module, _)| &module.items);
        let lines = items.flat_map(|item| item.parts.iter().map(move |part| (item, part)));
        lines
            .map(|(item, part)| Part {
                item: &item.number,
                number: part.number.as_deref(),
                description: modules.description(part),
                quantity: part.quantity.as_deref(),
            })
            .collect()
    }
}

impl Picture<'_> {
    /// For each item number, the objects that have it as their name, or that draw nothing else.
    ///
    /// Letter case and leading zeros do not count. A variant such as `5A` that has no objects gets
    /// those of `5`.
    ///
    /// # Errors
    ///
    /// If the document's [`Budget`](crate::Budget) runs out, or the lists would be over the limit
    /// on detail.
    pub fn objects_of_items(
        &self,
        items: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Vec<Vec<NodeId>>> {
        let budget = self.document.job().stage();
        let (targets, mut held) = (Targets::new(self.model(), &budget)?, budget.reservation());
        let node = |&id: &Id<Structure>| self.structure(id).id();
        let mut count = 0;
        let mut objects_of = |item: &str| {
            let objects = targets.of_item(item);
            count += objects.len() as u64;
            budget.check(Limit::Detail, count)?;
            budget.tick(64 + item.len() + objects.len())?;
            held.add(size_of::<Vec<NodeId>>() + objects.len() * size_of::<NodeId>())?;
            Ok(objects.iter().map(node).collect())
        };
        items.into_iter().map(|item| objects_of(item.as_ref())).collect()
    }
}
