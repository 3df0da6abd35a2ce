//! Sequences of calls to the DOM and the viewer, with stale nodes and wild numbers among them.

use std::hint::black_box;

use webcgm::dom::{Attribute, Matrix, Node, NodeId, NodeList, Point, Rect, Style, TransformMode};
use webcgm::fragment::Highlight;
use webcgm::viewer::{Button, EventKind, Input, Viewer};
use webcgm::{PixelBuffer, RenderOptions};

use super::dice::Dice;
use super::files;

#[rustfmt::skip]
const STYLES: [&str; 16] = [
    "background-color", "text-size", "fill-color", "intensity", "stroke-color", "stroke-weight",
    "text-color", "text-font", "raster-intensity", "stroke-type", "stroke-offset",
    "interior-style", "hatch-index", "pattern-index", "edge-visibility", "fill-offset",
];
#[rustfmt::skip]
const ATTRIBUTES: [&str; 10] = [
    "region", "viewcontext", "linkuri", "layername", "layerdesc", "screentip", "name", "content",
    "visibility", "interactivity",
];
const WORDS: [&str; 10] =
    ["on", "off", "inherit", "#00ff80", "", "part", "Top", "m:a", "urn:m", "'#b' '<' '_top'"];
const MOST_CALLS: usize = 100;

pub fn sequence(data: &[u8]) {
    let dice = &mut Dice::new(data);
    let mut viewer = Viewer::new(files::structured_document(data), 32, 24);
    viewer.add_event_listener(EventKind::Click, |event, document| {
        document.highlight(event.target(), Highlight::Add);
    });
    let mut nodes = Vec::new();
    for _ in 0..MOST_CALLS {
        if dice.is_spent() {
            break;
        }
        // Ids are kept when their nodes go, so that stale ones are used too.
        let picture = viewer.document().picture();
        let attributes = picture.descendants().flat_map(|it| it.attributes().map(|it| it.id()));
        for id in picture.descendants().map(|node| node.id()).chain(attributes) {
            if nodes.len() < 256 && !nodes.contains(&id) {
                nodes.push(id);
            }
        }
        let node = if dice.below(8) == 0 { picture.id() } else { dice.pick(&nodes) };
        match dice.flag() {
            true => edit(&mut viewer, node, dice),
            false => operate(&mut viewer, node, dice),
        }
    }
    super::draw(viewer.document(), 24);
}

fn point(dice: &mut Dice<'_>) -> Point {
    Point::new(dice.real(), dice.real())
}

fn value(dice: &mut Dice<'_>) -> String {
    match dice.below(5) {
        0 => dice.pick(&WORDS).into(),
        1 => dice.integer().to_string(),
        2 => format!("{:e}%", dice.real()),
        3 => format!("{:e}", dice.real()),
        _ => dice.list(10, |dice| format!("{:e}", dice.real())).join(" "),
    }
}

fn edit(viewer: &mut Viewer, node: NodeId, dice: &mut Dice<'_>) {
    let document = viewer.document_mut();
    let (namespace, name) = (dice.pick(&WORDS), dice.pick(&WORDS));
    match dice.below(16) {
        0..=2 => {
            let style = Style::parse(dice.pick(&STYLES), &value(dice));
            drop(style.and_then(|style| document.set_style(node, style)));
        }
        3 | 4 => {
            let attribute = Attribute::parse(dice.pick(&ATTRIBUTES), &value(dice));
            drop(attribute.and_then(|attribute| document.set_attribute(node, attribute)));
        }
        5 => {
            drop(dice.pick(&ATTRIBUTES).parse().and_then(|it| document.remove_attribute(node, it)))
        }
        6 => drop(document.set_attribute_ns(node, namespace, name, &value(dice))),
        7 => drop(document.set_attr_value(node, &value(dice))),
        8 | 9 => {
            let [a, b, c, d, e, f] = [(); 6].map(|()| dice.real());
            let matrix = Matrix::new(a, b, c, d, e, f);
            let mode = dice.pick(&[TransformMode::Replace, TransformMode::Combine]);
            drop(document.set_transform(node, matrix, mode));
        }
        10 => document.highlight([node], dice.pick(&[Highlight::New, Highlight::Add])),
        11 => _ = document.set_view(Rect::new(dice.real(), dice.real(), dice.real(), dice.real())),
        12 => drop(document.apply_companion(&files::companion_seeds()[dice.below(2)])),
        13 => {
            let text =
                String::from_utf8_lossy(&files::fragment_seeds()[dice.below(6)]).into_owned();
            drop(text.parse().map(|fragment| document.navigate(&fragment)));
        }
        14 => _ = document.select_picture(dice.below(3)),
        _ => match dice.below(4) {
            0 => document.reload_picture(),
            1 => document.clear_highlight(),
            2 => document.set_redraw(dice.flag()),
            _ => document.set_picture_visibility(dice.flag()),
        },
    }
}

fn operate(viewer: &mut Viewer, node: NodeId, dice: &mut Dice<'_>) {
    let button = dice.pick(&[Button::Primary, Button::Middle, Button::Secondary]);
    match dice.below(12) {
        0 => drop(viewer.handle(Input::moved(point(dice)).with_reach(dice.real()))),
        1 => {
            let at = point(dice);
            viewer.handle(Input::pressed(at, button));
            viewer.handle(Input::released(at, button));
        }
        2 => drop(viewer.handle(Input::pressed(point(dice), button))),
        3 => _ = viewer.zoom(dice.real(), point(dice)),
        4 => _ = viewer.pan(dice.real(), dice.real()),
        5 => viewer.resize(dice.below(40) as u32, dice.below(40) as u32),
        6 => {
            viewer.set_tolerance(dice.real());
            viewer.set_confined(dice.flag());
            viewer.document_mut().set_navigation_zoom(dice.real());
        }
        7 => {
            drop((viewer.outline(node), viewer.outline_within(node, dice.below(99))));
            drop((viewer.label(node), viewer.reveal(node)));
        }
        8 => drop((viewer.activate(node), viewer.search(dice.pick(&["a", "", "PUMP"])))),
        9 => drop((viewer.set_layer_visibility(dice.pick(&WORDS), dice.flag()), viewer.layers())),
        10 => {
            let mut pixels = vec![0; (viewer.width() * viewer.height() * 4) as usize];
            let options = RenderOptions::new().threads(1);
            drop(viewer.draw(&mut pixels, &options));
            let region = Rect::new(dice.real(), dice.real(), dice.real(), dice.real());
            let buffer = PixelBuffer::new(&mut pixels, dice.below(9) as u32, dice.below(9) as u32);
            drop(viewer.document().render_region(region, buffer.stride(dice.below(64)), &options));
        }
        _ => {
            let document = viewer.document();
            let Some(node) = document.node(node) else { return };
            inspect(node);
            #[cfg(feature = "serde")]
            drop(document.info().to_json());
            let mut list = NodeList::children(node);
            drop((list.remove_item(dice.below(4)), list.append_item(node.id())));
            list.item(document, dice.below(4)).into_iter().for_each(inspect);
        }
    }
}

/// Reads everything of a node, and checks that the tree agrees with itself.
pub fn inspect(node: Node<'_>) {
    black_box((node.name(), node.node_value(), node.namespace_uri(), node.local_name()));
    black_box(node.attributes().map(|it| it.value()).collect::<Vec<_>>());
    if let Some(structure) = node.as_structure() {
        black_box((structure.extent(), structure.target_rect(), structure.text()));
    }
    let mut previous = None;
    for child in node.children() {
        assert_eq!((child.parent(), child.previous_sibling()), (Some(node), previous));
        previous = Some(child);
    }
    assert_eq!(node.last_child(), previous);
}
