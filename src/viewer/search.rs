//! Text search (3.2.1.3).

use super::Viewer;
use crate::{
    dom::{NodeId, Picture, Rect, Structure, StructureKind},
    scene::{
        model::{NOWHERE, Shape},
        overlay::Cursor,
    },
};

/// A text that has what was searched for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// The whole text.
    pub text: String,
    /// Its para or subpara, or else the innermost object around it.
    pub node: Option<NodeId>,
    /// Where it is. A para that has only `content` is nowhere.
    pub rect: Option<Rect>,
}

impl Viewer {
    /// [`Picture::search`] in the picture on show.
    pub fn search(&self, query: &str) -> Vec<Match> {
        self.document.picture().search(query)
    }
}

impl Picture<'_> {
    /// The visible texts that contain `query`, whatever their letter case and their spacing.
    ///
    /// First come paras and subparas whose `content` matches, then those whose drawn text does,
    /// then other text primitives (3.2.1.3). A subpara that matches stands in for its para.
    pub fn search(&self, query: &str) -> Vec<Match> {
        let (picture, query) = (*self, folded(query));
        if query.is_empty() {
            return Vec::new();
        }
        let matches = |text: &String| folded(text).contains(&query);
        let mut paras: Vec<(Structure<'_>, bool, String)> = Vec::new();
        for para in picture.structures().filter(|it| is_para(it) && it.is_visible()) {
            let content = para.own().and_then(|own| own.content.clone()).filter(matches);
            let is_drawn = content.is_none();
            if let Some(text) = content.or_else(|| Some(para.text()).filter(matches)) {
                paras.pop_if(|last| picture.model().is_within(Some(para.index), last.0.index));
                paras.push((para, is_drawn, text));
            }
        }
        paras.sort_by_key(|&(_, is_drawn, _)| is_drawn);
        let paras = (paras.into_iter()).map(|(para, _, text)| Match {
            text,
            node: Some(para.id()),
            rect: para.bounds(),
        });
        paras.chain(outside_paras(picture, matches)).collect()
    }
}

fn outside_paras(picture: Picture<'_>, matches: impl Fn(&String) -> bool) -> Vec<Match> {
    let document = picture.document();
    let (scene, model) = (picture.scene(), picture.model());
    let mut cursor = Cursor::new(scene.overlay, model);
    let found = model.primitives.iter().filter_map(|primitive| {
        let Shape::Text(text) = primitive.shape else { return None };
        document.attempt(|budget| budget.tick(16 + model.texts.get(text).len()))?;
        let text = Some(model.texts.get(text).string()).filter(&matches)?;
        let around = || model.ancestry(primitive.structure).map(|id| picture.structure(id));
        let computed = cursor.at(primitive.structure);
        (computed.visible && !around().any(|it| is_para(&it))).then(|| {
            let bounds = document.attempt(|_| scene.locus(primitive, computed)).unwrap_or(NOWHERE);
            let node = around().find(|it| it.structure_kind().is_object()).map(|it| it.id());
            Match { text, node, rect: bounds.is_finite().then(|| Rect::from_kurbo(bounds)) }
        })
    });
    found.collect()
}

fn is_para(structure: &Structure<'_>) -> bool {
    matches!(structure.structure_kind(), StructureKind::Para | StructureKind::Subpara)
}

/// In lower case and without spaces, since a file may break a word or a line into any pieces.
fn folded(text: &str) -> String {
    text.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}
