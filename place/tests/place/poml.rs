use glam::{DQuat, DVec3};
use roxmltree::{Document, Node};

use crate::fixture::{Folder, assert_near, elements, numbers, parts};

fn vector(node: Node<'_, '_>, name: &str) -> DVec3 {
    DVec3::from_slice(&numbers(node.attribute(name)))
}

fn quaternion(node: Node<'_, '_>, name: &str) -> DQuat {
    DQuat::from_slice(&numbers(node.attribute(name)))
}

/// The image faces along its X, and the red hotspot is 30 m left of the centre and 15 m above it.
#[test]
fn the_rotation_leads_to_north_west_and_up() {
    for (options, facing, red) in [
        ("", DVec3::Z, [15.0, 30.0, 0.0]),
        ("--heading 90", DVec3::Z, [30.0, -15.0, 0.0]),
        ("--upright", DVec3::NEG_X, [0.0, 30.0, 15.0]),
        ("--upright --heading 90", DVec3::Y, [30.0, 0.0, 15.0]),
    ] {
        let folder = Folder::with(parts());
        folder.run(&format!(
            "a.cgm --at 35.5,-139.75,50 --scale 1:1000 --dpi 10 {options} -o b.poml"
        ));
        let text = folder.text("b.poml");
        let poml = Document::parse(&text).unwrap();
        let [image, reference, label] =
            ["image", "geo-reference", "text"].map(|it| elements(&poml, it)[0]);
        let size = ["src", "width", "height"].map(|it| image.attribute(it).unwrap());
        assert_eq!(size, ["./b.poml.png", "100", "50"]);
        assert_eq!([reference.parent(), label.parent()], [Some(image); 2]);
        let place = ["latitude", "longitude", "ellipsoidal-height"]
            .map(|it| reference.attribute(it).unwrap());
        assert_eq!(place, ["35.5", "-139.75", "50"]);
        let (rotation, position) =
            (quaternion(reference, "enu-rotation"), vector(label, "position"));
        assert_near(&(rotation * DVec3::X).to_array(), &facing.to_array(), 1e-9);
        assert_near(&(rotation * position.with_x(0.0)).to_array(), &red, 1e-6);
        assert!((0.0..1.0).contains(&position.x), "the label is not just in front");
        assert_eq!(label.attribute("text"), Some("Left seal"));
        assert_eq!(label.attribute("web-link"), Some("https://example.org/seal"));
    }
}

/// The reader is at the origin, and looks along X at a figure that is 2 m away and 1.5 m up.
#[test]
fn a_space_reference_has_the_pose_of_the_space() {
    let folder = Folder::with(parts());
    assert_eq!(folder.run("a.cgm --space A&B --upright --offset 2,0,1.5 --dpi 10 -o b.poml"), "");
    let text = folder.text("b.poml");
    let poml = Document::parse(&text).unwrap();
    let reference = elements(&poml, "space-reference")[0];
    assert!(text.starts_with("<poml>"), "ts-poml reads only the first node");
    assert!(elements(&poml, "geo-reference").is_empty());
    assert_eq!(reference.attribute("space-id"), Some("A&B"));
    assert_near(&vector(reference, "position").to_array(), &[2.0, 0.0, -1.5], 1e-6);
    let forward = quaternion(reference, "rotation") * DVec3::X;
    assert_near(&forward.to_array(), &[-1.0, 0.0, 0.0], 1e-9);
}

#[test]
fn a_missing_height_is_mentioned() {
    let folder = Folder::with(parts());
    assert!(folder.run("a.cgm --at 1,2 --dpi 10 -o b.poml").contains("no height is given"));
    assert_eq!(folder.run("a.cgm --at 1,2 --dpi 10 -o b.poml --quiet"), "");
}

/// The corners are 11,132 m from the centre, and 11,132² / (2 × 6,378,137) = 9.7.
#[test]
fn a_plane_that_misses_its_control_points_is_a_warning() {
    let folder = Folder::with(parts());
    let messages = folder.run("a.cgm --upright --corners 0,0,-900 0,0.2,0 --dpi 10 -o b.poml");
    assert!(messages.contains("by 900 m, with heading 0"), "{messages}");
    assert!(messages.contains("9.7 m above the control points"), "{messages}");
    assert!(!folder.run("a.cgm --corners 0,0,0 0,0.002,0 --dpi 10 -o b.poml").contains("warning"));
}
