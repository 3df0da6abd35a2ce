//! Lookups that are built on first use and then serve every document of a metafile.

use std::{collections::HashMap, sync::Arc, sync::OnceLock};

use kurbo::Rect;
use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::{Id, Picture, Primitive, Structure, StructureKind};

type ByString = HashMap<Box<str>, Vec<Id<Structure>>>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Indexes {
    ids: OnceLock<ByString>,
    names: OnceLock<ByString>,
    layer_names: OnceLock<ByString>,
    /// What can be picked while no overlay moves or resizes it.
    pub hotspots: OnceLock<Hotspots>,
    pub(super) nominal_dash_width: OnceLock<f64>,
    /// Rough bounds of each primitive's ink, for close views.
    pub ink_boxes: OnceLock<Box<[[f32; 4]]>>,
}

impl Picture {
    /// The structures with this id, in order. WebCGM 1.0 lets one be continued under the same id.
    pub fn structures_with_id(&self, id: &str) -> &[Id<Structure>] {
        self.look_up(&self.indexes.ids, id, |structure| std::slice::from_ref(&structure.id))
    }

    pub fn structures_with_name(&self, name: &str) -> &[Id<Structure>] {
        self.look_up(&self.indexes.names, name, |structure| &structure.attributes.names)
    }

    pub fn structures_with_layer_name(&self, name: &str) -> &[Id<Structure>] {
        let index = &self.indexes.layer_names;
        self.look_up(index, name, |structure| structure.attributes.layer_name.as_slice())
    }

    fn look_up<'a>(
        &self,
        index: &'a OnceLock<ByString>,
        key: &str,
        keys: fn(&Structure) -> &[String],
    ) -> &'a [Id<Structure>] {
        let build = || {
            let mut index = ByString::new();
            // 5.3, 5.7.5: a grnode cannot be addressed.
            let ids = self.structures.all().ids();
            for id in ids.filter(|&id| self.structures[id].kind != StructureKind::Grnode) {
                for key in keys(&self.structures[id]) {
                    let found = index.entry(key.as_str().into()).or_default();
                    if found.last() != Some(&id) {
                        found.push(id);
                    }
                }
            }
            index
        };
        index.get_or_init(build).get(key).map_or(&[], Vec::as_slice)
    }
}

/// A part of an interactive region (3.2.1.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hotspot {
    Primitive(Id<Primitive>),
    Region(Id<Structure>),
}

/// Hotspots in a packed R-tree.
#[derive(Clone, Debug)]
pub(crate) struct Hotspots {
    items: Vec<Hotspot>,
    tree: Option<Arc<StaticAABB2DIndex<f64>>>,
}

impl Hotspots {
    pub fn new(mut boxes: Vec<(Hotspot, Rect)>) -> Self {
        boxes.retain(|(_, bounds)| bounds.is_finite());
        let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
        for (_, bounds) in &boxes {
            let bounds = bounds.abs();
            builder.add(bounds.x0, bounds.y0, bounds.x1, bounds.y1);
        }
        let items = boxes.into_iter().map(|(item, _)| item).collect();
        Self { items, tree: builder.build().ok().map(Arc::new) }
    }

    /// The hotspots whose bounds touch `area`, in no particular order.
    pub fn near(&self, area: Rect) -> impl Iterator<Item = Hotspot> {
        let query = move |tree: &Arc<StaticAABB2DIndex<f64>>| {
            tree.query(area.x0, area.y0, area.x1, area.y1)
        };
        self.tree.iter().flat_map(query).map(|index| self.items[index])
    }
}
