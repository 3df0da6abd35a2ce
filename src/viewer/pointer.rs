//! From the pointer's input to events (5.7.10).

use std::time::Duration;

use kurbo::Vec2;

use super::{Button, Event, EventKind, Input, Viewer, input::Change};
use crate::dom::{NodeId, Point};

/// A hand is not steady, so this many pixels away is still "the same screen location".
const SLOP: f64 = 4.0;

const MULTIPLE_CLICK: Duration = Duration::from_millis(500);

#[derive(Debug, Default)]
pub(super) struct Pointer {
    /// Where it was last seen.
    pixel: Point,
    hovered: Option<NodeId>,
    /// The latest press, whether or not it has been released.
    press: Option<Press>,
}

#[derive(Clone, Copy, Debug)]
struct Press {
    /// Where it began, and then where the drag has got to.
    pixel: Point,
    button: Button,
    time: Duration,
    /// 0 once the pointer has strayed.
    count: u32,
    held: bool,
    may_drag: bool,
}

impl Pointer {
    pub fn forbid_drag(&mut self) {
        self.press.iter_mut().for_each(|press| press.may_drag = false);
    }

    /// How far the pointer has dragged since this was last asked.
    pub fn take_drag(&mut self) -> Option<Vec2> {
        let press = self.press.as_mut().filter(|it| it.held && it.may_drag && it.count == 0)?;
        Some(self.pixel.to_kurbo() - std::mem::replace(&mut press.pixel, self.pixel).to_kurbo())
    }

    /// Follows `input`, and gives the events of its button with their `numPressed`.
    fn follow(&mut self, input: Input) -> (&'static [EventKind], Button, u32) {
        self.pixel = input.pixel.unwrap_or(self.pixel);
        self.press = self.press.filter(|_| input.pixel.is_some());
        if let Some(press) = &mut self.press
            && press.pixel.to_kurbo().distance(self.pixel.to_kurbo()) > SLOP
        {
            press.count = 0;
        }
        match input.change {
            Change::Moved => (&[], Button::Primary, 0),
            Change::Pressed(button) => {
                let is_soon = |it: &Press| input.time.saturating_sub(it.time) <= MULTIPLE_CLICK;
                let earlier = self.press.filter(|it| it.button == button && is_soon(it));
                let count = earlier.map_or(1, |it| it.count.saturating_add(1));
                let (pixel, time, may_drag) = (self.pixel, input.time, button != Button::Secondary);
                self.press = Some(Press { pixel, button, time, count, held: true, may_drag });
                (&[EventKind::MouseDown], button, count)
            }
            Change::Released(button) => {
                let press = self.press.as_mut().filter(|it| it.held && it.button == button);
                let count = press.map_or(0, |press| {
                    press.held = false;
                    press.count
                });
                let kinds = &[EventKind::MouseUp, EventKind::Click];
                (&kinds[..if count > 0 { 2 } else { 1 }], button, count)
            }
        }
    }
}

impl Viewer {
    /// The events that `input` causes, in order, without running listeners or default actions.
    ///
    /// This is for a host whose listeners need the viewer while they run, as those of a script do.
    /// It gives each event to them, and then to [`default_actions`](Self::default_actions).
    /// Other hosts call [`handle`](Self::handle).
    pub fn events(&mut self, input: Input) -> Vec<Event> {
        let (of_button, button, num_pressed) = self.pointer.follow(input);
        let under = input.pixel.and_then(|pixel| self.pick_within(pixel, input.reach));
        let before = std::mem::replace(&mut self.pointer.hovered, under);
        let (position, modifiers) = (self.to_nvdc(self.pointer.pixel), input.modifiers);
        let event = |kind, target| Event { position, modifiers, ..Event::new(kind, target) };
        let mut events = Vec::new();
        if before != under {
            events.extend([event(EventKind::MouseOut, before), event(EventKind::MouseOver, under)]);
        }
        events.extend(of_button.iter().map(|&kind| Event {
            button,
            num_pressed,
            ..event(kind, under)
        }));
        // 5.7.10: without a target there is no event.
        events.retain(|event| event.target.is_some());
        events
    }

    /// The object that the pointer was over at its last input.
    pub fn hovered(&self) -> Option<NodeId> {
        self.pointer.hovered
    }
}
