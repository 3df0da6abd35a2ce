//! Application structures as groups of a scalable back end.

use kurbo::{BezPath, Shape};

use super::{Painter, Scene, painter::PRIMITIVE_STEPS};
use crate::{
    base::Result,
    paint::backend::Group,
    scene::{
        model::{Id, Structure, region_path},
        overlay::Computed,
    },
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
        self.end_clip();
        let Scene { picture, overlay, budget, .. } = self.scene;
        let (structure, attributes) = (&picture.structures[id], overlay.attributes(picture, id));
        let mut held = budget.reserve((attributes.links.len() * size_of::<[&str; 3]>()) as u64)?;
        let region = if !attributes.region.is_empty() {
            let transform = self.view.transform * computed.transform;
            Some(region_path(&attributes.region, transform, (budget, &mut held))?)
        } else if picture.text_around(id).is_some() {
            // 3.2.1.7: the glyphs of a substring are drawn with their text, outside its group.
            self.scene.extent(id)?.map(|cells| self.view.transform * cells.to_path(0.0))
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
        self.progress(PRIMITIVE_STEPS)
    }

    pub(super) fn end_group(&mut self) {
        if self.backend.is_scalable() {
            self.end_clip();
            self.backend.end_group();
        }
    }
}
