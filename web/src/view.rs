//! The viewport and its frame. Pixels are the device's.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;
use webcgm::dom::{Point, Rect};
use webcgm::viewer::{Align, Mapping};
use webcgm::{Colour, PixelBuffer, RenderOptions};

use crate::exception::Result;
use crate::geometry::{coefficients, corners, rect};
use crate::session::Session;

/// How many CSS pixels beside a line still pick it.
const TOLERANCE: f64 = 3.0;

thread_local! {
    /// The last frame of any session, as RGBA. A module's memory never shrinks, so they share it.
    static FRAME: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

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

    /// Returns whether the view has changed.
    pub fn pan(&mut self, dx: f64, dy: f64) -> bool {
        self.viewer.pan(dx, dy)
    }

    #[wasm_bindgen(js_name = canPan)]
    pub fn can_pan(&self, dx: f64, dy: f64) -> bool {
        self.viewer.can_pan(dx, dy)
    }

    pub fn fit(&mut self) {
        self.viewer.reset_view();
    }

    pub fn magnification(&self) -> f64 {
        self.viewer.magnification()
    }

    #[wasm_bindgen(js_name = setNavigationZoom)]
    pub fn set_navigation_zoom(&mut self, factor: f64) {
        self.document_mut().set_navigation_zoom(factor);
    }

    /// The part of NVDC that fills the viewport.
    #[wasm_bindgen(js_name = visibleRect)]
    pub fn visible_rect(&self) -> Vec<f64> {
        corners(self.viewer.visible_rect())
    }

    /// What shows when the picture fits, and in any view to which the user can go from this one.
    #[wasm_bindgen(js_name = overviewRect)]
    pub fn overview_rect(&self) -> Vec<f64> {
        let (picture, view) = (self.document().picture(), self.viewer.visible_rect());
        let [width, height] = [view.width(), view.height()].map(|it| it * self.magnification());
        let [x, y] = [width - picture.width(), height - picture.height()];
        corners(Rect::new(-x, -y, picture.width() + x, picture.height() + y).union(view))
    }

    /// Returns whether the view has changed.
    #[wasm_bindgen(js_name = revealRect)]
    pub fn reveal_rect(&mut self, corners: &[f64]) -> bool {
        self.viewer.reveal_rect(rect(corners))
    }

    /// Draws a `region` of NVDC, and gives the address of its pixels. They hold until any session
    /// draws again.
    pub fn draw(&mut self, region: &[f64], width: u32, height: u32) -> Result<*const u8> {
        FRAME.with_borrow_mut(|frame| {
            let length = (width as usize).saturating_mul(height as usize).saturating_mul(4);
            if frame.len() < length {
                // The old one goes first, so that its place can be used again.
                *frame = Vec::new();
                *frame = vec![0; length];
            }
            let buffer = PixelBuffer::new(frame, width, height);
            let warnings = self.document().render_region(rect(region), buffer, &self.options)?;
            self.note(&warnings);
            Ok(frame.as_ptr())
        })
    }
}
