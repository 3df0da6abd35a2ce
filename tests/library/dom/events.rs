//! Events, listeners and default actions (5.7.9, 5.7.10).

use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use webcgm::dom::{Link, Point};
use webcgm::viewer::Action::{ClearFeedback, Follow, Offer, Redraw, ShowLinkCursor, ShowScreentip};
use webcgm::viewer::Button::{Middle, Primary, Secondary};
use webcgm::viewer::{Action, Event, EventKind, Input, Modifiers, Viewer};

use super::support::*;

/// Three regions side by side, 30 mm wide and 50 high: with one link, with two, and with none.
fn hotspots() -> Viewer {
    let at = |x: i32| [(x, 0), (x + 30, 50)];
    view(
        sheet()
            .grobject("one", |cgm| {
                cgm.region(1, &at(0)).screentip("Tip").link("a.cgm", "A", "_top")
            })
            .grobject("two", |cgm| cgm.region(1, &at(30)).link("b", "", "").link("c", "", ""))
            .grobject("none", |cgm| cgm.region(1, &at(60))),
    )
}

fn listen(viewer: &mut Viewer) -> Receiver<Event> {
    let (sender, receiver) = channel();
    for &kind in EventKind::ALL {
        let sender = sender.clone();
        viewer.add_event_listener(kind, move |event, _| sender.send(event.clone()).unwrap());
    }
    receiver
}

fn summary(viewer: &Viewer, events: impl IntoIterator<Item = Event>) -> String {
    let describe = |event: Event| {
        let target = event.target().map_or("-", |node| aps_id(viewer.document(), node));
        format!("{} {target} {}", event.kind(), event.num_pressed())
    };
    events.into_iter().map(describe).collect::<Vec<_>>().join(", ")
}

fn click(viewer: &mut Viewer, at: Point) -> Vec<Action> {
    viewer.handle(Input::pressed(at, Primary));
    viewer.handle(Input::released(at, Primary))
}

#[test]
fn the_seven_events_come_in_their_order() {
    let mut viewer = hotspots();
    let heard = listen(&mut viewer);
    viewer.handle(Input::moved(pixel(10, 90)));
    click(&mut viewer, pixel(10, 90));
    viewer.handle(Input::moved(pixel(10, 10)));
    viewer.handle(Input::moved(pixel(20, 10)));
    click(&mut viewer, pixel(70, 10));
    click(&mut viewer, pixel(71, 10));
    viewer.handle(Input::left());
    viewer.open(viewer.document().clone());
    assert_eq!(
        summary(&viewer, heard.try_iter()),
        "load - 0, mouseover one 0, mouseout one 0, mouseover none 0, \
         mousedown none 1, mouseup none 1, click none 1, \
         mousedown none 2, mouseup none 2, click none 2, mouseout none 0, unload - 0, load - 0"
    );
    viewer.close();
    assert_eq!(heard.iter().map(|event| event.kind()).collect::<Vec<_>>(), [EventKind::Unload]);
}

#[test]
fn an_event_has_the_button_the_keys_and_the_place_in_nvdc() {
    let mut viewer = hotspots();
    viewer.resize(200, 200);
    let keys = Modifiers { ctrl: true, meta: true, ..Modifiers::default() };
    let input = Input::pressed(Point::new(20.0, 160.0), Middle).with_modifiers(keys);
    let event = viewer.events(input).pop().unwrap();
    assert_eq!((event.button() as u16, event.modifiers()), (1, keys));
    assert_eq!((event.position(), event.target()), (Point::new(10.0, 20.0), viewer.hovered()));
}

#[test]
fn moving_or_waiting_ends_a_click() {
    let mut viewer = hotspots();
    let mut events = |input: Input, seconds| {
        let events = viewer.events(input.with_time(Duration::from_secs(seconds)));
        summary(&viewer, events)
    };
    events(Input::pressed(pixel(10, 10), Primary), 0);
    events(Input::moved(pixel(20, 10)), 0);
    assert_eq!(events(Input::released(pixel(10, 10), Primary), 0), "mouseup one 0");
    for seconds in [0, 1] {
        assert_eq!(events(Input::pressed(pixel(10, 10), Primary), seconds), "mousedown one 1");
        assert_eq!(
            events(Input::released(pixel(10, 10), Primary), seconds),
            "mouseup one 1, click one 1"
        );
    }
    assert_eq!(events(Input::released(pixel(10, 10), Primary), 1), "mouseup one 0");
}

#[test]
fn a_blank_screentip_shows_nothing_but_the_dom_has_it() {
    for blank in ["", " ", "   "] {
        let mut viewer = view(sheet().grobject("a", |cgm| {
            cgm.region(1, &[(0, 0), (30, 50)]).screentip(blank).link("b.cgm", "Parts", "")
        }));
        assert_eq!(viewer.handle(Input::moved(pixel(10, 10))), [ShowLinkCursor]);
        let object = find(viewer.document(), "a");
        assert_eq!(viewer.label(object.id()).as_deref(), Some("Parts"));
        assert_eq!(object.screentip(), Some(blank));
    }
}

#[test]
fn the_host_is_told_of_screentips_and_links() {
    let mut viewer = hotspots();
    let over = viewer.handle(Input::moved(pixel(10, 10)));
    assert_eq!(over, [ShowScreentip("Tip".into()), ShowLinkCursor]);
    assert_eq!(click(&mut viewer, pixel(10, 10)), [Follow(Link::new("a.cgm", "A", "_top"))]);
    assert_eq!(viewer.handle(Input::moved(pixel(40, 10))), [ClearFeedback, ShowLinkCursor]);
    let links = vec![Link::new("b", "", ""), Link::new("c", "", "")];
    assert_eq!(click(&mut viewer, pixel(40, 10)), [Offer(links)]);
    viewer.handle(Input::pressed(pixel(40, 10), Secondary));
    assert_eq!(viewer.handle(Input::released(pixel(40, 10), Secondary)), []);
    assert_eq!(click(&mut viewer, pixel(70, 10)), []);
}

#[test]
fn prevent_default_cancels_the_action_but_not_the_other_listeners() {
    let mut viewer = hotspots();
    let ids = [EventKind::MouseOver, EventKind::Click]
        .map(|kind| viewer.add_event_listener(kind, |event, _| event.prevent_default()));
    let heard = listen(&mut viewer);
    assert_eq!(viewer.handle(Input::moved(pixel(10, 10))), [Redraw]);
    assert_eq!(click(&mut viewer, pixel(10, 10)), [Redraw]);
    assert!(heard.try_iter().last().unwrap().is_default_prevented());
    viewer.remove_event_listener(ids[1]);
    viewer.remove_event_listener(ids[1]);
    assert!(matches!(click(&mut viewer, pixel(10, 10))[..], [Follow(_), Redraw]));
}

#[test]
fn the_default_action_sees_what_a_listener_changed() {
    let relink = |document: &mut _| set_attribute(document, "none", "linkuri", "'new' '' ''");
    let follow = Follow(Link::new("new", "", ""));
    let mut viewer = hotspots();
    viewer.add_event_listener(EventKind::Click, move |_, document| relink(document));
    assert_eq!(click(&mut viewer, pixel(70, 10)), [follow.clone(), Redraw]);

    // The same for a host that runs its listeners itself.
    let mut viewer = hotspots();
    viewer.events(Input::pressed(pixel(70, 10), Primary));
    let mut event = viewer.events(Input::released(pixel(70, 10), Primary)).pop().unwrap();
    relink(viewer.document_mut());
    assert_eq!(viewer.default_actions(&event), [follow]);
    event.prevent_default();
    assert_eq!(viewer.default_actions(&event), []);
}

#[test]
fn dragging_pans_unless_it_is_prevented_or_the_view_is_fixed() {
    let dragged = |prepare: fn(&mut Viewer)| {
        let mut viewer = hotspots();
        prepare(&mut viewer);
        viewer.handle(Input::pressed(pixel(10, 10), Primary));
        viewer.handle(Input::moved(pixel(12, 10)));
        viewer.handle(Input::moved(pixel(20, 10)));
        viewer.handle(Input::moved(pixel(25, 30)));
        assert_eq!(viewer.handle(Input::released(pixel(25, 30), Primary)), []);
        viewer.handle(Input::moved(pixel(90, 90)));
        viewer.to_pixel(Point::new(10.0, 10.0))
    };
    assert_eq!(dragged(|_| {}), pixel(25, 30));
    assert_eq!(dragged(|viewer| viewer.set_fixed(true)), pixel(10, 10));
    let prevent = |viewer: &mut Viewer| {
        viewer.add_event_listener(EventKind::MouseDown, |event, _| event.prevent_default());
    };
    assert_eq!(dragged(prevent), pixel(10, 10));
}

#[test]
fn the_keyboard_reaches_what_the_pointer_can() {
    let mut viewer = hotspots();
    set_attribute(viewer.document_mut(), "two", "interactivity", "off");
    let objects: Vec<_> = viewer.objects().map(|object| object.id()).collect();
    let labels: Vec<_> = objects.iter().filter_map(|&object| viewer.label(object)).collect();
    assert_eq!(labels, ["Tip", "none"]);
    assert_eq!(viewer.activate(objects[0]), [Follow(Link::new("a.cgm", "A", "_top"))]);
    assert_eq!(viewer.activate(node(viewer.document(), "two")), []);
    assert!(!viewer.reveal(objects[1]));
    viewer.zoom(1.25, pixel(0, 100));
    assert!(viewer.reveal(objects[1]));
    assert_near(viewer.visible_rect(), [35.0, -15.0, 115.0, 65.0]);
}

#[test]
fn the_name_of_an_event_is_case_insensitive() {
    assert_eq!("MouseOver".parse(), Ok(EventKind::MouseOver));
    assert!("keydown".parse::<EventKind>().is_err());
}
