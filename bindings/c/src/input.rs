//! The pointer and the keyboard, and what the host is to do about them.

use std::{ffi::c_char, mem::MaybeUninit, ptr, time::Duration};

use webcgm::{dom, viewer};

use crate::{
    arguments::{Out, given, lock},
    geometry::Point,
    parcel::{Parcel, give_array},
    status::{Failure, Result, Status},
    tree::{Link, Node, links, number, structure_of},
    viewer::{Viewer, ViewerMut, get, with},
};

/// What the pointer has done.
#[repr(u32)]
pub enum InputKind {
    Moved = 0,
    Pressed = 1,
    Released = 2,
    /// It has left the viewer.
    Left = 3,
}

#[repr(u32)]
pub enum Button {
    Primary = 0,
    Middle = 1,
    Secondary = 2,
}

/// One step of the pointer. Each field that does not apply is 0.
#[repr(C)]
pub struct Input {
    /// A `webcgm_input_kind`.
    pub kind: u32,
    /// The `webcgm_button` that is pressed or released.
    pub button: u32,
    /// In pixels from the left.
    pub x: f64,
    /// In pixels from the top.
    pub y: f64,
    /// For a finger: how many pixels away the nearest hotspot may be.
    pub reach: f64,
    /// In milliseconds from any start. It tells a double click from two.
    pub time: u64,
}

/// What the host is to do. It passes over a kind that it does not know.
#[derive(Clone, Copy)]
#[repr(u32)]
pub enum ActionKind {
    /// Draw again.
    Redraw = 0,
    /// `node` has been clicked, with any button. It comes before the actions of its links.
    Click = 1,
    /// Show `text` beside the pointer.
    ShowScreentip = 2,
    /// Show the cursor that stands for a link.
    ShowLinkCursor = 3,
    /// Take away the screentip and the link cursor.
    ClearFeedback = 4,
    /// Go to the one link in `links`. If it starts with '#', it is for `webcgm_document_navigate`.
    Follow = 5,
    /// Let the user choose one of `links`, and follow that.
    Offer = 6,
}

/// Each field that its kind does not name is 0 or null.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Action {
    pub kind: ActionKind,
    pub node: Node,
    pub text: *const c_char,
    pub links: *const Link,
    pub link_count: usize,
}

/// A line through points, which is closed if its last is its first.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Polyline {
    pub points: *const Point,
    pub count: usize,
}

impl Input {
    fn checked(&self) -> Result<viewer::Input> {
        use {Button::*, InputKind::*};
        let unknown = |name: &str, value| Failure::invalid(format!("{value} is no {name}"));
        let kind = [Moved, Pressed, Released, Left].into_iter().nth(self.kind as usize);
        let button = match [Primary, Middle, Secondary].into_iter().nth(self.button as usize) {
            Some(Primary) => viewer::Button::Primary,
            Some(Middle) => viewer::Button::Middle,
            Some(Secondary) => viewer::Button::Secondary,
            None => return Err(unknown("button", self.button)),
        };
        let pixel = dom::Point::new(self.x, self.y);
        let input = match kind.ok_or_else(|| unknown("kind of input", self.kind))? {
            Moved => viewer::Input::moved(pixel),
            Pressed => viewer::Input::pressed(pixel, button),
            Released => viewer::Input::released(pixel, button),
            Left => viewer::Input::left(),
        };
        Ok(input.with_time(Duration::from_millis(self.time)).with_reach(self.reach))
    }
}

impl Action {
    fn plain(kind: ActionKind) -> Self {
        Self { kind, node: 0, text: ptr::null(), links: ptr::null(), link_count: 0 }
    }

    /// `None` for one that this library does not know.
    fn of(action: viewer::Action, parcel: &mut Parcel) -> Option<Self> {
        let mut linked = |kind, all: &[dom::Link]| Self {
            links: links(parcel, all),
            link_count: all.len(),
            ..Self::plain(kind)
        };
        Some(match action {
            viewer::Action::Redraw => Self::plain(ActionKind::Redraw),
            viewer::Action::ShowLinkCursor => Self::plain(ActionKind::ShowLinkCursor),
            viewer::Action::ClearFeedback => Self::plain(ActionKind::ClearFeedback),
            viewer::Action::Follow(link) => linked(ActionKind::Follow, &[link]),
            viewer::Action::Offer(all) => linked(ActionKind::Offer, &all),
            viewer::Action::ShowScreentip(text) => {
                Self { text: parcel.text(&text), ..Self::plain(ActionKind::ShowScreentip) }
            }
            _ => return None,
        })
    }
}

fn act(
    viewer: Option<&Viewer>,
    actions: (Out<'_, *mut Action>, Out<'_, usize>),
    work: impl FnOnce(&mut viewer::Viewer) -> Result<Vec<viewer::Action>>,
) -> Status {
    give_array(actions, |parcel| {
        let clicked = &given(viewer, "viewer")?.clicked;
        let (asked, clicked) = with(viewer, |viewer| Ok((work(viewer)?, lock(clicked).take())))?;
        let click =
            clicked.map(|id| Action { node: number(id), ..Action::plain(ActionKind::Click) });
        let rest = asked.into_iter().filter_map(|action| Action::of(action, parcel));
        Ok(click.into_iter().chain(rest).collect())
    })
}

/// Takes a step of the pointer, pans if it is a drag, and says what else to do.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_handle(
    viewer: ViewerMut<'_>,
    input: Option<&Input>,
    actions: Option<&mut MaybeUninit<*mut Action>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    act(viewer, (actions, count), |viewer| Ok(viewer.handle(given(input, "input")?.checked()?)))
}

/// Clicks on an object, as the Enter key does.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_activate(
    viewer: ViewerMut<'_>,
    node: Node,
    actions: Option<&mut MaybeUninit<*mut Action>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    act(viewer, (actions, count), |it| Ok(it.activate(structure_of(it.document(), node)?.id())))
}

/// The object at the pixel (x, y), or 0.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_pick(
    viewer: Option<&Viewer>,
    x: f64,
    y: f64,
    node: Option<&mut MaybeUninit<Node>>,
) -> Status {
    get(viewer, node, |viewer| viewer.pick(dom::Point::new(x, y)).map_or(0, number))
}

/// The hotspot that the pointer is over, or 0.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_hovered(
    viewer: Option<&Viewer>,
    node: Option<&mut MaybeUninit<Node>>,
) -> Status {
    get(viewer, node, |it| it.hovered().filter(|&id| it.is_hotspot(id)).map_or(0, number))
}

/// The shape of an object in pixels, for marking it under the pointer. One that would need more
/// than `most_points` gets a box.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_outline(
    viewer: Option<&Viewer>,
    node: Node,
    most_points: usize,
    lines: Option<&mut MaybeUninit<*mut Polyline>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    give_array((lines, count), |parcel| {
        let found = with(viewer, |viewer| {
            Ok(viewer.outline_within(structure_of(viewer.document(), node)?.id(), most_points))
        })?;
        let line = |points: Vec<dom::Point>| Polyline {
            count: points.len(),
            points: parcel.array(points.into_iter().map(Point::from).collect()),
        };
        Ok(found.into_iter().map(line).collect())
    })
}
