//! Reading pictures and structures. What takes no node reads the current picture.

use pyo3::prelude::*;
use webcgm::dom::{Node, NodeId, NodeKind, Point, Structure};

use crate::{
    document::Document,
    resources::DataSet,
    values::{Coefficients, Corners, coefficients, corners, numbers, raw},
};

type Text = Option<String>;
/// The text, its extent, its rotation, its structure, and whether it is visible.
type Label = (String, Option<Corners>, f64, Option<u64>, bool);
/// The text, its structure and its rectangle.
type Match = (String, Option<u64>, Option<Corners>);
/// The name, the description, whether it is visible, and the structures.
type Layer = (String, Text, bool, Vec<u64>);
/// The item, the part number, the description, the quantity and the objects.
type Part = (String, Text, Text, Text, Vec<u64>);
/// The parent's place in the list, the name, the attributes, and the text if it is no element.
type XmlNode = (Option<usize>, String, Vec<(String, String)>, Text);

fn node(document: &webcgm::Document, node: u64) -> Option<Node<'_>> {
    document.node(NodeId::from_raw(node))
}

fn structure(document: &webcgm::Document, number: u64) -> Option<Structure<'_>> {
    node(document, number)?.as_structure()
}

/// The name as ElementTree writes it.
fn expanded_name(node: Node<'_>) -> String {
    match node.namespace_uri() {
        "" => node.local_name().into(),
        namespace => format!("{{{namespace}}}{}", node.local_name()),
    }
}

impl Document {
    /// The package passes only numbers that it was given, so there is always such a structure.
    fn read<T: Default + Send>(
        &self,
        py: Python<'_>,
        number: u64,
        read: impl FnOnce(Structure<'_>) -> T + Send,
    ) -> PyResult<T> {
        self.brief(py, |document| Ok(structure(document, number).map(read).unwrap_or_default()))
    }
}

#[pymethods]
impl Document {
    fn pictures(&self, py: Python<'_>) -> PyResult<Vec<u64>> {
        self.brief(py, |document| Ok(document.pictures().map(|it| it.id().to_raw()).collect()))
    }

    fn current_picture(&self, py: Python<'_>) -> PyResult<u64> {
        self.brief(py, |document| Ok(document.picture().id().to_raw()))
    }

    /// The index, the id, the width and the height.
    fn picture(&self, py: Python<'_>, number: u64) -> PyResult<(usize, String, f64, f64)> {
        self.brief(py, |document| {
            let picture = node(document, number).and_then(|node| node.as_picture());
            let fields =
                picture.map(|it| (it.index(), it.picture_id().into(), it.width(), it.height()));
            Ok(fields.unwrap_or_default())
        })
    }

    fn view(&self, py: Python<'_>) -> PyResult<Corners> {
        self.brief(py, |document| Ok(corners(document.picture().view())))
    }

    fn structures(&self, py: Python<'_>) -> PyResult<Vec<u64>> {
        self.survey(py, |document| Ok(numbers(document.picture().structures())))
    }

    fn structure_by_id(&self, py: Python<'_>, id: &str) -> PyResult<Option<u64>> {
        self.brief(py, |it| Ok(it.picture().structure_by_id(id).map(|it| it.id().to_raw())))
    }

    fn structures_by_name(&self, py: Python<'_>, name: &str) -> PyResult<Vec<u64>> {
        self.brief(py, |document| Ok(numbers(document.picture().structures_by_name(name))))
    }

    fn hotspots(&self, py: Python<'_>) -> PyResult<Vec<u64>> {
        self.survey(py, |document| Ok(numbers(document.picture().hotspots())))
    }

    fn highlighted(&self, py: Python<'_>) -> PyResult<Vec<u64>> {
        self.query(py, |document| Ok(numbers(document.picture().highlighted())))
    }

    fn pick(&self, py: Python<'_>, x: f64, y: f64, tolerance: f64) -> PyResult<Option<u64>> {
        self.query(py, |it| Ok(it.picture().pick(Point::new(x, y), tolerance).map(NodeId::to_raw)))
    }

    fn text(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.survey(py, |document| Ok(document.picture().text().collect()))
    }

    fn labels(&self, py: Python<'_>) -> PyResult<Vec<Label>> {
        self.survey(py, |document| {
            let fields = document.picture().labels().map(|it| {
                let structure = it.structure.map(|structure| structure.id().to_raw());
                (it.text.into(), it.extent.map(corners), it.rotation, structure, it.is_visible)
            });
            Ok(fields.collect())
        })
    }

    fn search(&self, py: Python<'_>, query: &str) -> PyResult<Vec<Match>> {
        self.survey(py, |document| {
            let found = document.picture().search(query).into_iter();
            Ok(found
                .map(|it| (it.text, it.node.map(NodeId::to_raw), it.rect.map(corners)))
                .collect())
        })
    }

    fn layers(&self, py: Python<'_>) -> PyResult<Vec<Layer>> {
        self.survey(py, |document| {
            let layers = document.picture().layers().into_iter();
            Ok(layers.map(|it| (it.name, it.description, it.visible, raw(it.nodes))).collect())
        })
    }

    fn parts(&self, py: Python<'_>, modules: &DataSet, file: Option<&str>) -> PyResult<Vec<Part>> {
        self.survey(py, |document| {
            let parts = document.parts(&modules.0, file);
            let objects = document.picture().objects_of_items(parts.iter().map(|it| it.item))?;
            let fields = parts.iter().zip(objects).map(|(it, objects)| {
                let [number, description, quantity] =
                    [it.number, it.description, it.quantity].map(|text| text.map(String::from));
                (it.item.into(), number, description, quantity, raw(objects))
            });
            Ok(fields.collect())
        })
    }

    fn info(&self, py: Python<'_>, warnings: Vec<String>) -> PyResult<String> {
        self.survey(py, |document| document.info().warnings(warnings).to_json())
    }

    fn children(&self, py: Python<'_>, number: u64) -> PyResult<Vec<u64>> {
        self.brief(py, |document| {
            let children = node(document, number).into_iter().flat_map(|it| it.children());
            Ok(numbers(children.filter_map(|child| child.as_structure())))
        })
    }

    fn parent(&self, py: Python<'_>, number: u64) -> PyResult<Option<u64>> {
        self.read(py, number, |it| Some(it.parent()?.as_structure()?.id().to_raw()))
    }

    /// The id and the type.
    fn identity(&self, py: Python<'_>, number: u64) -> PyResult<(String, String)> {
        self.read(py, number, |it| (it.aps_id().into(), it.structure_kind().as_str().into()))
    }

    fn names(&self, py: Python<'_>, number: u64) -> PyResult<Vec<String>> {
        self.read(py, number, |it| it.names().to_vec())
    }

    fn links(&self, py: Python<'_>, number: u64) -> PyResult<Vec<(String, String, String)>> {
        self.read(py, number, |structure| {
            structure.links().iter().cloned().map(|it| (it.uri, it.title, it.behavior)).collect()
        })
    }

    /// The type and the points of each subregion.
    #[expect(clippy::type_complexity)]
    fn region(&self, py: Python<'_>, number: u64) -> PyResult<Vec<(String, Vec<(f64, f64)>)>> {
        self.read(py, number, |structure| {
            let fields = structure.region().iter().map(|it| {
                let points = it.points().map(|point| (point.x, point.y)).collect();
                (format!("{:?}", it.kind()).to_lowercase(), points)
            });
            fields.collect()
        })
    }

    /// Whether it is visible, and whether it is interactive.
    fn switches(&self, py: Python<'_>, number: u64) -> PyResult<(bool, bool)> {
        self.read(py, number, |it| (it.is_visible(), it.is_interactive()))
    }

    fn transform(&self, py: Python<'_>, number: u64) -> PyResult<Coefficients> {
        self.read(py, number, |it| coefficients(it.transform()))
    }

    fn structure_text(&self, py: Python<'_>, number: u64) -> PyResult<String> {
        self.query(py, |it| Ok(structure(it, number).map(|it| it.text()).unwrap_or_default()))
    }

    fn extent(&self, py: Python<'_>, number: u64) -> PyResult<Option<Corners>> {
        self.query(py, |it| Ok(structure(it, number).and_then(|it| it.extent()).map(corners)))
    }

    fn target_rect(&self, py: Python<'_>, number: u64) -> PyResult<Option<Corners>> {
        self.query(py, |it| Ok(structure(it, number).and_then(|it| it.target_rect()).map(corners)))
    }

    fn attribute(&self, py: Python<'_>, number: u64, name: &str) -> PyResult<Text> {
        self.brief(py, |document| {
            let name = name.parse()?;
            Ok(structure(document, number).and_then(|it| Some(it.attribute(name)?.to_string())))
        })
    }

    fn style(&self, py: Python<'_>, number: u64, property: &str) -> PyResult<Text> {
        self.brief(py, |document| {
            let property = property.parse()?;
            Ok(node(document, number).and_then(|it| Some(it.style(property)?.to_string())))
        })
    }

    /// The attributes of other namespaces, by their qualified names.
    fn metadata(&self, py: Python<'_>, number: u64) -> PyResult<Vec<(String, String)>> {
        self.brief(py, |document| {
            let attributes = node(document, number).into_iter().flat_map(|it| it.attributes());
            let foreign = attributes.filter(|it| !it.namespace_uri().is_empty());
            Ok(foreign.map(|it| (it.name().into(), it.value().into())).collect())
        })
    }

    /// The XML that companions have put under a node. Siblings are in order, after their parent.
    fn metadata_elements(&self, py: Python<'_>, number: u64) -> PyResult<Vec<XmlNode>> {
        self.query(py, |document| {
            let mut found = Vec::new();
            let mut pending = Vec::from_iter(node(document, number).map(|root| (None, root)));
            while let Some((place, parent)) = pending.pop() {
                for child in parent.children().filter(|it| it.kind() != NodeKind::Structure) {
                    let attributes = child.attributes();
                    let attributes = attributes.map(|it| (expanded_name(*it), it.value().into()));
                    let text = (child.kind() == NodeKind::Text).then(|| child.node_value().into());
                    pending.push((Some(found.len()), child));
                    found.push((place, expanded_name(child), attributes.collect(), text));
                }
            }
            Ok(found)
        })
    }
}
