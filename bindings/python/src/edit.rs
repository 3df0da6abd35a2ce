//! Changing a document. A pickle names these methods, so their names and arguments stay.

use pyo3::{
    prelude::*,
    types::{PyList, PyTuple},
};
use webcgm::{
    dom::{Attribute, Link, NodeId, Style, TransformMode},
    fragment::{Fragment, Highlight},
};

use crate::{
    document::Document,
    error::{WarningFields, warnings},
    resources::DataSet,
    values::{Coefficients, Corners, matrix, rect},
};

#[pymethods]
impl Document {
    fn select_picture(&self, py: Python<'_>, index: usize) -> PyResult<bool> {
        self.brief(py, |document| Ok(document.select_picture(index)))
    }

    fn set_view(&self, py: Python<'_>, view: Corners) -> PyResult<bool> {
        self.brief(py, |document| Ok(document.set_view(rect(view))))
    }

    fn reload_picture(&self, py: Python<'_>) -> PyResult<()> {
        self.brief(py, |document| {
            document.reload_picture();
            Ok(())
        })
    }

    /// Sets all of them, or none.
    fn set_styles(&self, py: Python<'_>, node: u64, styles: Vec<(String, String)>) -> PyResult<()> {
        let node = NodeId::from_raw(node);
        self.brief(py, |document| {
            let styles = styles.iter().map(|(property, value)| Style::parse(property, value));
            let styles = styles.collect::<Result<Vec<_>, _>>()?;
            // Whether a style is refused does not depend on the changes, so a blank document tells.
            let mut trial = webcgm::Document::new(document.metafile());
            for document in [&mut trial, document] {
                styles.iter().try_for_each(|style| document.set_style(node, style.clone()))?;
            }
            Ok(())
        })
    }

    /// Without a `value`, it removes the attribute.
    fn set_attribute(
        &self,
        py: Python<'_>,
        node: u64,
        name: &str,
        value: Option<&str>,
    ) -> PyResult<()> {
        let node = NodeId::from_raw(node);
        self.brief(py, |document| match value {
            Some(value) => Ok(document.set_attribute(node, Attribute::parse(name, value)?)?),
            None => Ok(document.remove_attribute(node, name.parse()?)?),
        })
    }

    fn set_links(
        &self,
        py: Python<'_>,
        node: u64,
        links: Vec<(String, String, String)>,
    ) -> PyResult<()> {
        let links = links.into_iter().map(|(uri, title, behavior)| Link::new(uri, title, behavior));
        let links = Attribute::Links(links.collect());
        self.brief(py, |document| Ok(document.set_attribute(NodeId::from_raw(node), links)?))
    }

    fn set_transform(&self, py: Python<'_>, node: u64, transform: Coefficients) -> PyResult<()> {
        let (node, transform) = (NodeId::from_raw(node), matrix(transform));
        self.brief(py, |it| Ok(it.set_transform(node, transform, TransformMode::Replace)?))
    }

    fn set_layer_visibility(&self, py: Python<'_>, name: &str, visible: bool) -> PyResult<bool> {
        self.change(py, |document| Ok(document.set_layer_visibility(name, visible)))
    }

    fn highlight(&self, py: Python<'_>, nodes: Vec<u64>, add: bool) -> PyResult<()> {
        let mode = if add { Highlight::Add } else { Highlight::New };
        self.brief(py, |document| {
            document.highlight(nodes.into_iter().map(NodeId::from_raw), mode);
            Ok(())
        })
    }

    fn set_highlight_colour(&self, py: Python<'_>, colour: &str) -> PyResult<()> {
        self.brief(py, |document| colour.parse().map(|it| document.set_highlight_colour(it)))
    }

    fn navigate(&self, py: Python<'_>, fragment: &str) -> PyResult<Vec<WarningFields>> {
        self.change(py, |it| Ok(warnings(&it.navigate(&fragment.parse::<Fragment>()?))))
    }

    fn apply_companion(&self, py: Python<'_>, xml: &[u8]) -> PyResult<Vec<WarningFields>> {
        self.change(py, |document| Ok(warnings(&document.apply_companion(xml)?)))
    }

    fn apply_s1000d(
        &self,
        py: Python<'_>,
        modules: &DataSet,
        file: Option<&str>,
    ) -> PyResult<Vec<WarningFields>> {
        self.change(py, |document| Ok(warnings(&document.apply_s1000d(&modules.0, file)?)))
    }
}

/// Calls `change`, and appends `entry` to `journal` if that succeeds.
///
/// In Python, a signal handler could raise between the two.
#[pyfunction]
pub fn recorded<'py>(
    change: &Bound<'py, PyAny>,
    arguments: Bound<'py, PyTuple>,
    journal: &Bound<'py, PyList>,
    entry: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let value = change.call1(arguments)?;
    journal.append(entry).map(|()| value)
}
