//! The viewport and its frame. Pixels are the device's.

use wasm_bindgen::prelude::*;
use webcgm::dom::{Point, Rect};
use webcgm::viewer::{Align, Mapping};
use webcgm::{Colour, RenderOptions};

use crate::exception::Result;
use crate::geometry::coefficients;
use crate::session::Session;

/// How many CSS pixels beside a line still pick it.
const TOLERANCE: f64 = 3.0;

/// 3.4 has the keywords of `halign` and `valign` the wrong way round, so each takes both.
fn align(keyword: &str) -> Align {
    match keyword {
        "left" | "top" => Align::Start,
        "right" | "bottom" => Align::End,
        _ => Align::Middle,
    }
}

impl Session {
    /// The `viewport` parameter of 3.4: two corners, in VDC or in percent from the top left.
    fn viewport(&self, parameter: &str) -> Option<Rect> {
        let picture = self.document().picture();
        let corner = |x: &str, y: &str| {
            let number = |text: &str| text.trim_end_matches('%').parse::<f64>().ok();
            let (across, down) = (number(x)?, number(y)?);
            let mut point = picture.to_nvdc(Point::new(across, down));
            if x.ends_with('%') {
                point.x = picture.width() * across / 100.0;
            }
            if y.ends_with('%') {
                point.y = picture.height() * (1.0 - down / 100.0);
            }
            Some(Rect::new(point.x, point.y, point.x, point.y))
        };
        let words: Vec<_> = parameter.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let [left, top, right, bottom] = words[..] else { return None };
        Some(corner(left, top)?.union(corner(right, bottom)?))
    }
}

#[wasm_bindgen]
impl Session {
    /// `ratio` is the device's pixels to a CSS pixel.
    pub fn resize(&mut self, width: u32, height: u32, ratio: f64) {
        self.viewer.resize(width, height);
        self.viewer.set_tolerance(TOLERANCE * ratio);
    }

    /// Takes the parameters of 3.4, in lower case.
    #[wasm_bindgen(js_name = setLayout)]
    pub fn set_layout(&mut self, mapping: &str, halign: &str, valign: &str, background: &str) {
        let mapping = if mapping == "fill" { Mapping::Fill } else { Mapping::Fit };
        self.viewer.set_mapping(mapping, align(halign), align(valign));
        self.options = match background {
            "disable" => RenderOptions::new().background(Colour::TRANSPARENT),
            _ => RenderOptions::new(),
        };
    }

    #[wasm_bindgen(js_name = setViewport)]
    pub fn set_viewport(&mut self, parameter: &str) {
        if !self.viewport(parameter).is_some_and(|view| self.document_mut().set_view(view)) {
            self.warn(format!("the viewport '{parameter}' is not a rectangle; it is ignored"));
        }
    }

    /// The matrix from NVDC to pixels.
    pub fn view(&self) -> Vec<f64> {
        coefficients(self.viewer.view_matrix())
    }

    /// Returns whether the view has changed.
    pub fn zoom(&mut self, x: f64, y: f64, factor: f64) -> bool {
        self.viewer.zoom(factor, Point::new(x, y))
    }

    pub fn pan(&mut self, dx: f64, dy: f64) {
        self.viewer.pan(dx, dy);
    }

    pub fn fit(&mut self) {
        self.viewer.reset_view();
    }

    /// Gives the address of the frame, which holds until the next call.
    pub fn draw(&mut self) -> Result<*const u8> {
        self.frame.resize(self.viewer.width() as usize * self.viewer.height() as usize * 4, 0);
        let warnings = self.viewer.draw(&mut self.frame, &self.options)?;
        self.note(&warnings);
        Ok(self.frame.as_ptr())
    }
}
