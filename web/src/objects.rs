//! The objects and layers that the user reaches, by pointer or by keyboard.

use std::{fmt::Write, time::Duration};

use wasm_bindgen::prelude::*;
use webcgm::dom::{Point, Rect};
use webcgm::viewer::{Button, Input};

use crate::node::{handle, id};
use crate::session::Session;

/// More points than this make the browser slow to draw an object's outline on every frame.
const MOST_IN_OUTLINE: usize = 2000;
/// The same for the outlines of all hotspots together.
const MOST_IN_ALL_OUTLINES: usize = 20_000;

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
    /// milliseconds, and `reach` is that of a finger, or 0.
    pub fn events(
        &mut self,
        change: Change,
        x: f64,
        y: f64,
        button: i16,
        time: f64,
        reach: f64,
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
        let input = input.with_time(Duration::from_millis(time as u64)).with_reach(reach);
        let events = self.viewer.events(input);
        let describe = |event: &webcgm::viewer::Event| {
            let (kind, target) = (event.kind().as_str(), event.target()?.to_raw());
            let (button, count) = (event.button() as u16, event.num_pressed());
            let Point { x, y } = event.position();
            Some(format!("{kind} {target} {button} {count} {x} {y}"))
        };
        events.iter().filter_map(describe).collect()
    }

    pub fn pick(&self, x: f64, y: f64, reach: f64) -> Option<f64> {
        self.viewer.pick_within(Point::new(x, y), reach).map(handle)
    }

    #[wasm_bindgen(js_name = isHotspot)]
    pub fn is_hotspot(&self, node: f64) -> bool {
        self.viewer.is_hotspot(id(node))
    }

    /// In the order for the Tab key.
    pub fn hotspots(&self) -> Vec<f64> {
        self.viewer.hotspots().map(|object| handle(object.id())).collect()
    }

    #[wasm_bindgen(js_name = hasHotspots)]
    pub fn has_hotspots(&self) -> bool {
        self.viewer.hotspots().next().is_some()
    }

    pub fn label(&self, node: f64) -> String {
        self.viewer.label(id(node)).unwrap_or_default()
    }

    /// The middle of the object, in NVDC.
    pub fn centre(&self, node: f64) -> Vec<f64> {
        let bounds = self.structure(node).and_then(|it| it.extent().or_else(|| it.target_rect()));
        bounds.map(|bounds| vec![bounds.centre().x, bounds.centre().y]).unwrap_or_default()
    }

    /// The object's outline, as `paths` gives it.
    pub fn outline(&self, node: f64) -> Vec<String> {
        paths(self.viewer.outline_within(id(node), MOST_IN_OUTLINE))
    }

    /// The same for all hotspots that are in view.
    #[wasm_bindgen(js_name = hotspotOutlines)]
    pub fn hotspot_outlines(&self) -> Vec<String> {
        let view = self.viewer.visible_rect();
        let shows = |it: Rect| {
            it.xll <= view.xur && view.xll <= it.xur && it.yll <= view.yur && view.yll <= it.yur
        };
        let in_view = self
            .viewer
            .hotspots()
            .filter(|it| it.target_rect().into_iter().chain(it.extent()).any(shows));
        // A box has five points.
        let nodes: Vec<_> = in_view.take(MOST_IN_ALL_OUTLINES / 5).map(|it| it.id()).collect();
        let share = MOST_IN_OUTLINE.min(MOST_IN_ALL_OUTLINES / nodes.len().max(1));
        paths(nodes.into_iter().flat_map(|node| self.viewer.outline_within(node, share)))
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

/// The closed lines and the open ones, each as the data of an SVG path in pixels.
///
/// The closed ones all turn the same way, so that filling them gives their union.
fn paths(lines: impl IntoIterator<Item = Vec<Point>>) -> Vec<String> {
    let mut paths = vec![String::new(); 2];
    for mut line in lines {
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
