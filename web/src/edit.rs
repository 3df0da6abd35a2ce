//! Changing the document (5.7.4 to 5.7.8). A keyword that is not known changes nothing.

use wasm_bindgen::prelude::*;
use webcgm::dom::{Attribute, Style, TransformMode};
use webcgm::fragment::Highlight;

use crate::exception::{Result, ignoring_invalid};
use crate::geometry::{matrix, rect};
use crate::node::id;
use crate::session::Session;

#[wasm_bindgen]
impl Session {
    /// Makes a picture the current one, which the methods that take no node act on.
    #[wasm_bindgen(js_name = selectPicture)]
    pub fn select_picture(&mut self, picture: f64) {
        let picture = self.document().node(id(picture)).and_then(|node| node.as_picture());
        if let Some(index) = picture.map(|picture| picture.index()) {
            self.document_mut().select_picture(index);
        }
    }

    #[wasm_bindgen(js_name = setStyle)]
    pub fn set_style(&mut self, node: f64, property: &str, value: &str) -> Result {
        let style = Style::parse(property, value);
        ignoring_invalid(style.and_then(|style| self.document_mut().set_style(id(node), style)))
    }

    #[wasm_bindgen(js_name = setAttribute)]
    pub fn set_attribute(&mut self, node: f64, name: &str, value: &str) -> Result {
        let attribute = Attribute::parse(name, value);
        ignoring_invalid(attribute.and_then(|it| self.document_mut().set_attribute(id(node), it)))
    }

    #[wasm_bindgen(js_name = removeAttribute)]
    pub fn remove_attribute(&mut self, node: f64, name: &str) -> Result {
        let Ok(name) = name.parse() else { return Ok(()) };
        ignoring_invalid(self.document_mut().remove_attribute(id(node), name))
    }

    #[wasm_bindgen(js_name = setAttributeNs)]
    pub fn set_attribute_ns(&mut self, node: f64, uri: &str, name: &str, value: &str) -> Result {
        ignoring_invalid(self.document_mut().set_attribute_ns(id(node), uri, name, value))
    }

    #[wasm_bindgen(js_name = setAttrValue)]
    pub fn set_attr_value(&mut self, attr: f64, value: &str) -> Result {
        ignoring_invalid(self.document_mut().set_attr_value(id(attr), value))
    }

    #[wasm_bindgen(js_name = setTransform)]
    pub fn set_transform(&mut self, node: f64, coefficients: &[f64], mode: &str) -> Result {
        let mode = match mode {
            "replace" => TransformMode::Replace,
            "combine" => TransformMode::Combine,
            _ => return Ok(()),
        };
        ignoring_invalid(self.document_mut().set_transform(id(node), matrix(coefficients), mode))
    }

    pub fn highlight(&mut self, nodes: &[f64], mode: &str) {
        let mode = match mode {
            "new" => Highlight::New,
            "add" => Highlight::Add,
            _ => return,
        };
        self.document_mut().highlight(nodes.iter().copied().map(id), mode);
    }

    #[wasm_bindgen(js_name = clearHighlight)]
    pub fn clear_highlight(&mut self) {
        self.document_mut().clear_highlight();
    }

    #[wasm_bindgen(js_name = setPictureVisibility)]
    pub fn set_picture_visibility(&mut self, visibility: &str) {
        if matches!(visibility, "on" | "off") {
            self.document_mut().set_picture_visibility(visibility == "on");
        }
    }

    #[wasm_bindgen(js_name = setView)]
    pub fn set_view(&mut self, corners: &[f64]) -> bool {
        self.document_mut().set_view(rect(corners))
    }

    /// Takes a CSS colour.
    #[wasm_bindgen(js_name = setHighlightColour)]
    pub fn set_highlight_colour(&mut self, colour: &str) {
        match colour.parse() {
            Ok(colour) => self.document_mut().set_highlight_colour(colour),
            Err(error) => self.warn(format!("the highlight keeps its colour: {error}")),
        }
    }

    #[wasm_bindgen(js_name = setRedraw)]
    pub fn set_redraw(&mut self, enabled: bool) {
        self.document_mut().set_redraw(enabled);
    }

    pub fn reload(&mut self) {
        self.document_mut().reload_picture();
    }
}
