//! WebCGMMetafile, WebCGMNode, WebCGMPicture, WebCGMNodeList and WebCGMAttr.

use testkit::{BLACK, Cgm, WHITE};
use webcgm::dom::{
    Attribute, AttributeName, ExceptionCode, Matrix, Node, NodeId, NodeKind, NodeList, Rect, Style,
    StyleProperty, TransformMode,
};
use webcgm::{Document, fragment::Highlight};

use super::support::*;

const NS: &str = "http://example.org/parts";

/// layer { a { group { b } c } d }
fn tree() -> Document {
    open(sheet().metafile_id("engine").picture_id("front").layer("layer", "Parts", |cgm| {
        cgm.grobject("a", |cgm| {
            (cgm.name("bolt").name("M8").screentip("A bolt"))
                .structure("group", "grnode", square("b", (0, 0)))
                .structure("c", "para", |cgm| cgm.name("bolt"))
        })
        .with(square("d", (50, 50)))
    }))
}

fn label(node: Node<'_>) -> &str {
    node.as_structure().map(|it| it.aps_id()).filter(|id| !id.is_empty()).unwrap_or(node.name())
}

fn labels<'a>(nodes: impl IntoIterator<Item = Node<'a>>) -> Vec<&'a str> {
    nodes.into_iter().map(label).collect()
}

#[test]
fn the_metafile_and_the_picture_describe_themselves() {
    let document = tree();
    let (metafile, picture) = (document.metafile(), document.picture());
    assert_eq!((metafile.id(), metafile.version()), ("engine", 4));
    assert!(metafile.description().starts_with(r#""ProfileId:WebCGM""#));
    assert_eq!((picture.picture_id(), picture.width(), picture.height()), ("front", 100.0, 100.0));
    assert_eq!((picture.name(), picture.node_value(), picture.kind() as u16), ("#picture", "", 1));
    assert_eq!((picture.parent(), picture.owner_picture()), (None, None));
}

#[test]
fn nvdc_has_its_origin_at_the_lower_left_in_millimetres() {
    // 5.6.1, example 2.
    let letter = Cgm::new(1, 1).scaling_mode(25.4).vdc_extent((0, 11), (8.5, 0));
    let document = open(
        letter.grobject("a", |cgm| cgm.region(1, &[(1, 1), (2, 3)]).polyline(&[(1, 1), (2, 3)])),
    );
    assert_near(document.picture().view(), [0.0, 0.0, 215.9, 279.4]);
    assert_near(find(&document, "a").extent().unwrap(), [25.4, 203.2, 50.8, 254.0]);
    assert_eq!(attribute(&document, "a", "region"), "1 25.4 254 50.8 203.2");
}

#[test]
fn the_tree_can_be_walked_in_every_direction() {
    let document = tree();
    let (picture, a) = (document.picture(), find(&document, "a"));
    assert_eq!(labels(picture.descendants()), ["layer", "a", "grnode", "b", "c", "d"]);
    assert_eq!(labels(a.children()), ["grnode", "c"]);
    assert_eq!(labels(a.descendants()), ["grnode", "b", "c"]);
    assert_eq!(labels(a.first_child().into_iter().chain(a.last_child())), ["grnode", "c"]);
    assert_eq!((a.previous_sibling(), a.next_sibling().map(label)), (None, Some("d")));
    assert_eq!(find(&document, "d").previous_sibling(), Some(*a));
    assert_eq!(find(&document, "d").next_sibling(), None);
    assert_eq!(a.parent().and_then(|layer| layer.parent()), Some(*picture));
    assert_eq!((a.name(), a.kind() as u16, a.owner_picture()), ("grobject", 2, Some(picture)));
    let leaf = find(&document, "b");
    assert_eq!((leaf.has_children(), leaf.first_child(), leaf.last_child()), (false, None, None));
    assert_eq!((a.namespace_uri(), a.prefix(), a.local_name()), ("", "", ""));
}

#[test]
fn later_pictures_are_siblings_of_the_first() {
    let mut document = open(sheet().next_picture("second", 30, 20).with(square("a", (0, 0))));
    let second = document.picture().next_sibling().unwrap().as_picture().unwrap();
    assert_eq!(
        (second.picture_id(), second.width(), second.next_sibling()),
        ("second", 30.0, None)
    );
    assert_eq!(second.previous_sibling(), Some(*document.picture()));
    assert!(document.picture().structure_by_id("a").is_none());
    assert!(document.select_picture(1) && !document.select_picture(2));
    assert!(document.picture().structure_by_id("a").is_some());
}

#[test]
fn structures_are_found_by_id_and_by_any_of_their_names() {
    let document = tree();
    let picture = document.picture();
    let named = |name| labels(picture.structures_by_name(name).map(|it| *it));
    assert_eq!(named("bolt"), ["a", "c"]);
    assert_eq!(named("M8"), ["a"]);
    assert!(named("Bolt").is_empty() && named("Parts").is_empty());
    assert!(picture.structure_by_id("A").is_none());
}

#[test]
fn a_grnode_is_only_a_place_in_the_tree() {
    let mut document = tree();
    assert!(document.picture().structure_by_id("group").is_none());
    let (group, before) = (find(&document, "b").parent().unwrap().id(), draw(&document));
    document.set_attribute(group, Attribute::Visibility(false.into())).unwrap();
    document.remove_attribute(group, AttributeName::Names).unwrap();
    document.set_style(group, Style::Intensity(0.0)).unwrap();
    document.set_attribute_ns(group, NS, "p:n", "1").unwrap();
    let shift = Matrix::IDENTITY.translate(9.0, 9.0);
    document.set_transform(group, shift, TransformMode::Replace).unwrap();
    document.highlight([group], Highlight::New);
    assert!(draw(&document) == before);
    let group = document.node(group).unwrap().as_structure().unwrap();
    assert_eq!((group.aps_id(), group.extent(), group.has_attributes()), ("", None, false));
    assert_eq!((group.names().len(), group.links().len()), (0, 0));
    assert_eq!(group.style(StyleProperty::Intensity), None);
}

#[test]
fn attributes_are_nodes_outside_the_tree() {
    let mut document = tree();
    document.set_attribute_ns(node(&document, "a"), NS, "p:number", "17").unwrap();
    let a = find(&document, "a");
    let pairs: Vec<_> = a.attributes().map(|it| format!("{}={}", it.name(), it.value())).collect();
    assert_eq!(pairs, ["apsid=a", r#"name="bolt" "M8""#, "screentip=A bolt", "p:number=17"]);
    let number = a.attributes().last().unwrap();
    assert_eq!((number.namespace_uri(), number.prefix(), number.local_name()), (NS, "p", "number"));
    assert_eq!(
        (number.kind(), number.node_value(), number.owner()),
        (NodeKind::Attr, "", Some(*a))
    );
    assert_eq!(
        (number.parent(), number.next_sibling(), number.previous_sibling()),
        (None, None, None)
    );
    assert!(!number.has_attributes());
    assert_eq!(document.picture().attribute_ns("", "pictid").unwrap(), "front");
}

#[test]
fn setting_an_attr_sets_the_attribute_unless_it_is_read_only() {
    let mut document = tree();
    let ids: Vec<_> = find(&document, "a").attributes().map(|attr| attr.id()).collect();
    for read_only in &ids[..2] {
        let refusal = document.set_attr_value(*read_only, "x").unwrap_err();
        assert_eq!(refusal.code(), ExceptionCode::NoModificationAllowed);
    }
    document.set_attr_value(ids[2], "A screw").unwrap();
    assert_eq!(find(&document, "a").screentip(), Some("A screw"));
    document.remove_attribute(node(&document, "a"), AttributeName::Screentip).unwrap();
    assert_eq!(document.node(ids[2]).unwrap().as_attr().unwrap().owner(), None);
}

#[test]
fn a_namespaced_attribute_is_replaced_whatever_its_prefix() {
    let mut document = tree();
    let d = node(&document, "d");
    document.set_attribute_ns(d, NS, "p:n", "1").unwrap();
    document.set_attribute_ns(d, NS, "q:n", "2").unwrap();
    document.set_attribute_ns(d, "urn:other", "q:n", "3").unwrap();
    for name in ["", "1n", "a b", "p:", ":n", "a:b:c", "a<"] {
        let refusal = document.set_attribute_ns(d, NS, name, "").unwrap_err();
        assert_eq!(refusal.code() as u16, 3, "{name}");
    }
    let d = find(&document, "d");
    assert_eq!(labels(d.attributes().map(|it| *it)), ["apsid", "q:n", "q:n"]);
    assert_eq!((d.attribute_ns(NS, "n").unwrap(), d.attribute_ns(NS, "m")), ("2".into(), None));
}

#[test]
fn lists_of_children_and_attributes_are_live_and_read_only() {
    let mut document = tree();
    let a = *find(&document, "a");
    let (mut children, attributes, id) = (NodeList::children(a), NodeList::attributes(a), a.id());
    assert_eq!((children.count(&document), attributes.count(&document)), (2, 3));
    let xcf =
        format!("<webcgm xmlns:p='{NS}'><grobject apsid='a' p:n='1'><p:x/></grobject></webcgm>");
    document.apply_companion(xcf.as_bytes()).unwrap();
    assert_eq!(
        labels((0..4).filter_map(|it| children.item(&document, it))),
        ["grnode", "c", "p:x"]
    );
    assert_eq!(attributes.item(&document, 3).map(label), Some("p:n"));
    assert_eq!(children.remove_item(0).unwrap_err().code() as u16, 5);
    assert_eq!(children.append_item(id).unwrap_err().code() as u16, 5);
}

#[test]
fn a_collected_list_can_be_edited() {
    let document = tree();
    let [a, b, d] = ["a", "b", "d"].map(|id| node(&document, id));
    let mut list: NodeList = [a, b].into_iter().collect();
    list.append_item(d).unwrap();
    list.append_item(a).unwrap();
    assert_eq!(list.remove_item(0), Ok(b));
    assert_eq!(labels((0..3).filter_map(|it| list.item(&document, it))), ["d", "a"]);
    assert_eq!(list.remove_item(2).unwrap_err().code(), ExceptionCode::IndexSize);
}

#[test]
fn a_node_that_is_moved_leaves_its_former_lists_but_not_its_parent() {
    let document = tree();
    let [a, b, c] = ["a", "b", "c"].map(|id| node(&document, id));
    let (mut former, mut list) = (NodeList::from_iter([c, b]), NodeList::from_iter([a]));
    let mut children = NodeList::children(*find(&document, "a"));
    let items = |list: &NodeList| labels((0..3).filter_map(|it| list.item(&document, it)));
    let refusal = children.move_item(c, &mut [&mut former]).unwrap_err();
    assert_eq!(refusal.code(), ExceptionCode::NoModificationAllowed);
    assert_eq!(items(&former), ["c", "b"]);
    list.move_item(c, &mut [&mut former, &mut children]).unwrap();
    assert_eq!(items(&list), ["a", "c"]);
    assert_eq!(items(&former), ["b"]);
    assert_eq!(items(&children), ["grnode", "c"]);
}

#[test]
fn an_id_that_names_no_node_is_refused() {
    let mut document = tree();
    let a = node(&document, "a");
    assert_eq!(NodeId::from_raw(a.to_raw()), a);
    for raw in [a.to_raw() + 99, 4 << 32, 1 << 36, u64::MAX] {
        assert!(document.node(NodeId::from_raw(raw)).is_none());
        let refusal = document.set_style(NodeId::from_raw(raw), Style::Intensity(0.5));
        assert_eq!(refusal.unwrap_err().code(), ExceptionCode::InvalidAccess);
    }
}

#[test]
fn set_view_fits_and_centres_a_valid_rectangle() {
    let mut document = tree();
    assert!(document.set_view(Rect::new(45.0, 50.0, 65.0, 60.0)));
    assert_eq!(draw(&document).ink(), Some([25, 25, 75, 75]));
    for invalid in
        [Rect::default(), Rect::new(9.0, 0.0, 1.0, 5.0), Rect::new(0.0, 0.0, f64::NAN, 1.0)]
    {
        assert!(!document.set_view(invalid));
    }
    assert_near(document.picture().view(), [45.0, 50.0, 65.0, 60.0]);
}

#[test]
fn changes_do_not_show_while_redrawing_is_off() {
    let mut document = tree();
    document.set_redraw(false);
    set_attribute(&mut document, "d", "visibility", "off");
    document.set_redraw(false);
    document.set_view(Rect::new(0.0, 0.0, 10.0, 10.0));
    assert_eq!((draw(&document).at(55, 55), draw(&document).at(30, 30)), (BLACK, WHITE));
    assert!(!find(&document, "d").is_visible());
    document.set_redraw(true);
    assert_eq!(draw(&document).count(BLACK), 100 * 100);
}

#[test]
fn reloading_keeps_only_the_view() {
    let mut document = tree();
    document.set_view(Rect::new(0.0, 0.0, 70.0, 70.0));
    let before = draw(&document);
    let xcf = "<webcgm xmlns:p='urn:p' background-color='#00FF00'>\
               <grobject apsid='d' screentip='new' visibility='off'><p:x/></grobject></webcgm>";
    document.apply_companion(xcf.as_bytes()).unwrap();
    document.highlight([node(&document, "b")], Highlight::New);
    let metadata = find(&document, "d").first_child().unwrap().id();
    document.reload_picture();
    assert!(draw(&document) == before);
    assert_eq!(
        (find(&document, "d").screentip(), find(&document, "d").first_child()),
        (None, None)
    );
    document.apply_companion(xcf.as_bytes()).unwrap();
    assert!(document.node(metadata).is_none());
}

#[test]
fn documents_of_one_metafile_are_independent() {
    let mut first = tree();
    let second = Document::new(first.metafile());
    set_attribute(&mut first, "d", "visibility", "off");
    assert_eq!((draw(&first).at(55, 55), draw(&second).at(55, 55)), (WHITE, BLACK));
}
