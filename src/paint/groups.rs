//! Application structures as groups of a scalable back end.

use kurbo::{BezPath, Shape};

use super::{Painter, Scene};
use crate::{
    backend::Group,
    base::Result,
    model::{Id, Structure, region_path},
    overlay::Computed,
};

impl Painter<'_> {
    /// What is hidden reaches a scalable back end too, so a hidden picture needs a group.
    pub(super) fn begin_picture(&mut self) {
        if self.backend.is_scalable() && !self.scene.overlay.picture_visible {
            self.backend.begin_group(&Group { kind: "picture", ..Group::default() });
        }
    }

    pub(super) fn end_picture(&mut self) {
        self.end_clip();
        if !self.scene.overlay.picture_visible {
            self.end_group();
        }
    }

    pub(super) fn begin_group(&mut self, id: Id<Structure>, computed: &Computed) -> Result<()> {
        if !self.backend.is_scalable() {
            return Ok(());
        }
        self.interrupt.check()?;
        self.end_clip();
        let Scene { picture, overlay, .. } = self.scene;
        let (structure, attributes) = (&picture.structures[id], overlay.attributes(picture, id));
        let region = if !attributes.region.is_empty() {
            Some(region_path(&attributes.region, self.view.transform * computed.transform))
        } else if let Some((_, text)) = picture.text_around(id) {
            // 3.2.1.7: the glyphs of a substring are drawn with their text, outside its group.
            // Finding their cells lays out all of that text again.
            self.generate(picture.texts[text].len() as u64)?;
            self.scene.extent(id).map(|cells| self.view.transform * cells.to_path(0.0))
        } else {
            None
        };
        let links = attributes.links.iter();
        self.backend.begin_group(&Group {
            id: &structure.id,
            kind: structure.kind.as_str(),
            names: &attributes.names,
            label: attributes.layer_name.as_deref(),
            tooltip: attributes.screentip.as_deref(),
            links: links
                .map(|link| [&link.uri, &link.title, &link.behavior].map(String::as_str))
                .collect(),
            hit_area: region.as_ref().map(BezPath::elements),
            visible: computed.visible,
            interactive: computed.interactive,
        });
        self.backend.checkpoint()
    }

    pub(super) fn end_group(&mut self) {
        if self.backend.is_scalable() {
            self.end_clip();
            self.backend.end_group();
        }
    }
}
