//! Application structures as groups, for a back end that has them.

use kurbo::{BezPath, Shape};

use super::{Painter, Scene, backend::Group, painter::PRIMITIVE_STEPS};
use crate::{
    base::Result,
    scene::{
        model::{Id, Structure, Switch, region_path},
        overlay::Computed,
    },
};

impl Painter<'_> {
    /// Whether what is hidden is drawn all the same, into a hidden group.
    pub(super) fn draws_hidden(&mut self) -> bool {
        self.backend.groups().is_some_and(|groups| groups.keeps_hidden())
    }

    /// A picture that is hidden as a whole needs a group to hide its drawing in.
    pub(super) fn begin_picture(&mut self) {
        if !self.scene.overlay.picture_visible {
            self.open_group(&Group { kind: "picture", ..Group::default() });
        }
    }

    pub(super) fn end_picture(&mut self) {
        self.end_clip();
        if !self.scene.overlay.picture_visible {
            self.end_group();
        }
    }

    pub(super) fn begin_group(&mut self, id: Id<Structure>, computed: &Computed) -> Result<()> {
        let Some(needs_hit_area) = self.backend.groups().map(|it| it.needs_hit_areas()) else {
            return Ok(());
        };
        self.end_clip();
        let Scene { picture, overlay, budget, .. } = self.scene;
        let (structure, attributes) = (&picture.structures[id], overlay.attributes(picture, id));
        let reacts = attributes.screentip.is_some() || !attributes.links.is_empty();
        let mut held = budget.reservation();
        let region = if !attributes.region.is_empty() {
            let transform = self.view.transform * computed.transform;
            Some(region_path(&attributes.region, transform, budget, &mut held)?)
        } else if picture.text_around(id).is_some() || needs_hit_area && reacts {
            // 3.2.1.7: the glyphs of a substring are drawn with their text, outside its group.
            self.scene.extent(id)?.map(|cells| self.view.transform * cells.to_path(0.0))
        } else {
            None
        };
        self.open_group(&Group {
            id: &structure.id,
            kind: structure.kind.as_str(),
            names: &attributes.names,
            label: attributes.layer_name.as_deref(),
            tooltip: attributes.screentip.as_deref(),
            links: &attributes.links,
            hit_area: region.as_ref().map(BezPath::elements),
            visible: computed.visible,
            interactive: computed.interactive,
            inherits_visibility: matches!(attributes.visibility, None | Some(Switch::Inherit)),
        });
        self.checkpoint(PRIMITIVE_STEPS)
    }

    fn open_group(&mut self, group: &Group<'_>) {
        if let Some(groups) = self.backend.groups() {
            groups.begin_group(group);
        }
    }

    pub(super) fn end_group(&mut self) {
        // Without groups a clip lasts across structures, which saves setting it again.
        if self.backend.groups().is_some() {
            self.end_clip();
        }
        if let Some(groups) = self.backend.groups() {
            groups.end_group();
        }
    }
}
