//! The objects and layers that the user reaches, by pointer or by keyboard.

use std::{fmt::Write, time::Duration};

use wasm_bindgen::prelude::*;
use webcgm::dom::Point;
use webcgm::viewer::{Button, Input};

use crate::node::{handle, id};
use crate::session::Session;

/// What the pointer has done.
#[wasm_bindgen]
pub enum Change {
    Move = "move",
    Press = "press",
    Release = "release",
    Leave = "leave",
}

#[wasm_bindgen]
impl Session {
    /// The events that follow (5.7.10), as a type and then five numbers for each, with spaces
    /// between: `target`, `button`, `numPressed`, `clientX` and `clientY`. `time` is in
    /// milliseconds.
    pub fn events(
        &mut self,
        change: Change,
        x: f64,
        y: f64,
        button: i16,
        time: f64,
    ) -> Vec<String> {
        let pixel = Point::new(x, y);
        let button = match button {
            1 => Button::Middle,
            2 => Button::Secondary,
            _ => Button::Primary,
        };
        let input = match change {
            Change::Move => Input::moved(pixel),
            Change::Press => Input::pressed(pixel, button),
            Change::Release => Input::released(pixel, button),
            _ => Input::left(),
        };
        let events = self.viewer.events(input.with_time(Duration::from_millis(time as u64)));
        let describe = |event: &webcgm::viewer::Event| {
            let (kind, target) = (event.kind().as_str(), event.target()?.to_raw());
            let (button, count) = (event.button() as u16, event.num_pressed());
            let Point { x, y } = event.position();
            Some(format!("{kind} {target} {button} {count} {x} {y}"))
        };
        events.iter().filter_map(describe).collect()
    }

    pub fn pick(&self, x: f64, y: f64) -> Option<f64> {
        self.viewer.pick(Point::new(x, y)).map(handle)
    }

    /// In the order for the Tab key.
    pub fn objects(&self) -> Vec<f64> {
        self.viewer.objects().map(|object| handle(object.id())).collect()
    }

    pub fn label(&self, node: f64) -> String {
        self.viewer.label(id(node)).unwrap_or_default()
    }

    /// The middle of the object, in NVDC.
    pub fn centre(&self, node: f64) -> Vec<f64> {
        let bounds = self.structure(node).and_then(|it| it.extent().or_else(|| it.target_rect()));
        bounds.map(|bounds| vec![bounds.centre().x, bounds.centre().y]).unwrap_or_default()
    }

    /// The object's closed shapes and its open ones, each as the data of an SVG path in pixels.
    ///
    /// The closed ones all turn the same way, so that filling them gives their union.
    pub fn outline(&self, node: f64) -> Vec<String> {
        let mut paths = vec![String::new(); 2];
        for mut line in self.viewer.outline(id(node)) {
            let area: f64 = line.windows(2).map(|it| it[0].x * it[1].y - it[1].x * it[0].y).sum();
            if area < 0.0 {
                line.reverse();
            }
            let path = &mut paths[usize::from(line.first() != line.last())];
            for (index, Point { x, y }) in line.into_iter().enumerate() {
                // Writing to a string cannot fail.
                let _ = write!(path, "{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' });
            }
        }
        paths
    }

    /// Brings the object into view, and returns whether the view has changed.
    pub fn reveal(&mut self, node: f64) -> bool {
        self.viewer.reveal(id(node))
    }

    /// Three strings for each layer: its name, its description, and `on` or `off`.
    pub fn layers(&self) -> Vec<String> {
        let layers = self.viewer.layers().into_iter();
        let visibility = |visible| if visible { "on" } else { "off" }.into();
        layers
            .flat_map(|it| [it.name, it.description.unwrap_or_default(), visibility(it.visible)])
            .collect()
    }

    #[wasm_bindgen(js_name = setLayerVisibility)]
    pub fn set_layer_visibility(&mut self, name: &str, visible: bool) {
        self.viewer.set_layer_visibility(name, visible);
    }
}
