//! The links that are passed on.

use webcgm::{
    Budget, Document, Metafile, RenderOptions,
    dom::{Attribute, Link},
    fragment,
};

use crate::xml;

const ONE_OBJECT: &[u8] = b"BEGMF ''; MFVERSION 4; BEGPIC ''; BEGPICBODY;
    BEGAPS 'a' 'grobject' STLIST; BEGAPSBODY; LINE 0,0 9,9; ENDAPS; ENDPIC; ENDMF;";

/// Refuses the links that SVG refuses, which are those that could run a script.
///
/// It gives each link to an object and looks for it in the SVG, so that the rule exists only once.
pub struct Filter(Document);

impl Filter {
    pub fn new(budget: &Budget) -> webcgm::Result<Self> {
        Ok(Self(Document::within(&Metafile::parse(ONE_OBJECT)?, budget)))
    }

    /// The URI of a link, unless it is refused.
    pub fn uri(&mut self, iri: &str) -> webcgm::Result<Option<String>> {
        let Some(object) = self.0.picture().structure_by_id("a").map(|it| it.id()) else {
            return Ok(None);
        };
        self.0.set_attribute(object, Attribute::Links(vec![Link::new(iri, "", "")]))?;
        let is_kept = self.0.render_svg(&RenderOptions::new())?.as_str().contains("<a href=");
        Ok(is_kept.then(|| fragment::to_uri(&xml::cleaned(iri.trim()))))
    }
}
