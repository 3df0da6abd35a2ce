//! The geometry of a scene layer package.

use std::collections::HashMap;

use glam::{DQuat, DVec2, DVec3};
use proptest::{
    collection::vec,
    prelude::*,
    test_runner::{Config, RngSeed},
};
use serde_json::Value;
use testkit::{BLACK, Cgm};

use crate::{
    fixture::{Folder, assert_near, parts},
    package::Package,
};

/// The metres in a degree of longitude and of latitude on the equator: a π / 180, and that times
/// 1 − e².
const DEGREE: DVec2 = DVec2::new(111_319.490_8, 110_574.275_8);

#[derive(Clone, Copy)]
struct Vertex {
    /// The longitude, the latitude and the height.
    place: DVec3,
    normal: DVec3,
    uv: DVec2,
}

fn floats(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(|it| it.as_f64().unwrap()).collect()
}

/// The triangles of a node, each with the id of its feature.
fn triangles(package: &Package, node: &Value) -> Vec<(u32, [Vertex; 3])> {
    let bytes = &package.0[&format!("nodes/{}/geometries/0.bin", node["index"])];
    let word = |index: usize| u32::from_le_bytes(bytes.as_chunks().0[index]);
    let (count, features) = (word(0) as usize, word(1) as usize);
    assert_eq!(bytes.len(), 8 + 36 * count + 16 * features);
    assert_eq!(node["mesh"]["geometry"]["vertexCount"], count);
    let float = |index: usize| f64::from(f32::from_bits(word(2 + index)));
    let vector = |at: usize| DVec3::new(float(at), float(at + 1), float(at + 2));
    let vertex = |index: usize| Vertex {
        place: DVec3::from_slice(&floats(&node["obb"]["center"])) + vector(3 * index),
        normal: vector(3 * (count + index)),
        uv: vector(6 * count + 2 * index).truncate(),
    };
    let (ids, ranges) = (2 + 9 * count, 2 + 9 * count + 2 * features);
    let faces = (0..features).flat_map(|feature| {
        let range = word(ranges + 2 * feature)..=word(ranges + 2 * feature + 1);
        range.map(move |face| (word(ids + 2 * feature), face as usize))
    });
    faces.map(|(id, face)| (id, [0, 1, 2].map(|corner| vertex(3 * face + corner)))).collect()
}

/// From the semi-axes, and so by another formula than the command's.
fn ecef(place: DVec3) -> DVec3 {
    let (longitude, latitude) = (place.x.to_radians(), place.y.to_radians());
    let up = (DVec2::from_angle(longitude) * latitude.cos()).extend(latitude.sin());
    let axes = DVec3::new(6_378_137.0, 6_378_137.0, 6_356_752.314_245);
    axes * (axes * up).normalize() + up * place.z
}

/// Places a figure of 100 by 50 mm so that the point (x, y) of it is x m east and y m north of 0°,
/// 0°.
fn on_the_equator(figure: Cgm, dpi: u32) -> Package {
    let (folder, centre) = (Folder::with(figure), DVec2::new(50.0, 25.0) / DEGREE);
    let (latitude, longitude) = (centre.y, centre.x);
    folder
        .run(&format!("a.cgm --at {latitude},{longitude},0 --scale 1:1000 --dpi {dpi} -o b.slpk"));
    Package::open(&folder, "b.slpk")
}

/// The features at a point of a figure on the equator, with the texture coordinates there.
fn features_at(triangles: &[(u32, [Vertex; 3])], point: DVec2) -> Vec<(u32, DVec2)> {
    let hit = |&(id, corners): &(u32, [Vertex; 3])| {
        let [a, b, c] = corners.map(|it| it.place.truncate() * DEGREE - point);
        let weights = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
        let uv = (0..3).map(|index| corners[index].uv * weights[index]).sum::<DVec2>();
        (weights.min_element() > 0.0).then(|| (id, uv / weights.element_sum()))
    };
    triangles.iter().filter_map(hit).collect()
}

#[test]
fn every_level_has_each_colour_and_hotspot_in_its_place() {
    let package = on_the_equator(parts(), 400);
    let nodes = package.nodes();
    for (point, feature, colour) in
        [((10.6, 44.3), 2, 0xff0000ff), ((89.4, 10.7), 3, 0x0000ffff), ((9.4, 44.3), 1, 0xffffffff)]
    {
        let mut levels = 0;
        for (index, node) in nodes.iter().enumerate().skip(1) {
            for (id, uv) in features_at(&triangles(&package, node), point.into()) {
                assert_eq!((id, package.texture(index).at(uv.x, uv.y)), (feature, colour));
                levels += 1;
            }
        }
        assert_eq!(levels, 3);
    }
    assert_eq!(package.strings(1, "id"), ["", "red", "blue"]);
    assert_eq!(package.strings(1, "name"), ["a", "seal", "2"]);
    assert_eq!(package.strings(1, "screentip"), ["", "Left seal", ""]);
}

/// Bars of 0.1 mm are two texels wide at 508 dpi, so only a tile drawn from vectors keeps them
/// pure.
#[test]
fn leaves_are_sharp() {
    let bar = |cgm: Cgm, index: i32| {
        let left = 60.0 + 0.2 * f64::from(index);
        cgm.rectangle((left, 10.0), (left + 0.1, 20.0))
    };
    let package = on_the_equator(Cgm::new(100, 50).solid(BLACK).each(0..20, bar), 508);
    let nodes = package.nodes();
    for (x, colour) in [(61.025, 0x000000ff), (61.125, 0xffffffff), (61.275, 0x000000ff)] {
        let hit = |(index, node)| {
            Some((index, features_at(&triangles(&package, node), DVec2::new(x, 15.0)).pop()?.1))
        };
        let (leaf, uv) = nodes.iter().enumerate().skip(1).rev().find_map(hit).unwrap();
        assert_eq!(package.texture(leaf).at(uv.x, uv.y), colour);
    }
}

#[test]
fn a_hotspot_that_is_hidden_or_a_line_is_still_a_feature() {
    let square = |cgm: Cgm| cgm.name("1").rectangle((10, 10), (20, 20));
    let line = |cgm: Cgm| cgm.name("2").polyline(&[(30, 10), (60, 10)]);
    let figure = Cgm::new(100, 50).grobject("under", square).grobject("over", square);
    assert_eq!(
        on_the_equator(figure.grobject("line", line), 50).strings(1, "id"),
        ["", "under", "over", "line"]
    );
}

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config(24))]

    /// Every side of a triangle is on the outline or is shared whole, and the smallest hotspot has
    /// each point. The speck of one that has no point is left out here.
    #[test]
    fn hotspots_share_the_surface_without_cracks(boxes in vec((0..80, 0..30, 1..20, 1..20), 0..12)) {
        let add = |cgm: Cgm, (index, &(x, y, width, height)): (usize, &(i32, i32, i32, i32))| {
            cgm.grobject(&format!("h{index}"), |cgm| cgm.region(1, &[(x, y), (x + width, y + height)]))
        };
        let package = on_the_equator(Cgm::new(100, 50).each(boxes.iter().enumerate(), add), 100);
        let points = (0..5000).map(|index| (index % 100, index / 100));
        let owner = |(px, py): (i32, i32)| {
            let has = |&(_, &(x, y, w, h)): &(usize, &(i32, i32, i32, i32))| (x..x + w).contains(&px) && (y..y + h).contains(&py);
            let smallest = boxes.iter().enumerate().rev().filter(has).min_by_key(|(_, it)| it.2 * it.3);
            smallest.map_or(1, |(index, _)| index as u32 + 2)
        };
        let owners: Vec<_> = points.clone().map(owner).collect();
        let mut triangles = triangles(&package, &package.nodes()[1]);
        triangles.retain(|(id, _)| owners.contains(id));
        for ((x, y), owner) in points.zip(owners) {
            let found = features_at(&triangles, DVec2::new(f64::from(x) + 0.4713, f64::from(y) + 0.5519));
            prop_assert_eq!(found.iter().map(|it| it.0).collect::<Vec<_>>(), [owner]);
        }
        let key = |vertex: Vertex| vertex.place.to_array().map(f64::to_bits);
        let sides = triangles.iter().flat_map(|&(_, [a, b, c])| [(a, b), (b, c), (c, a)]);
        let sides: HashMap<_, _> = sides.map(|(a, b)| ((key(a), key(b)), a.place.midpoint(b.place))).collect();
        for (&(from, to), middle) in &sides {
            let middle = middle.truncate() * DEGREE;
            let to_outline = middle.min(DVec2::new(100.0, 50.0) - middle).min_element();
            prop_assert!(sides.contains_key(&(to, from)) || to_outline < 1e-3);
        }
    }

    /// Anywhere on the earth, for figures of up to 60 km. A 32-bit offset is exact to 2 mm there.
    #[test]
    fn corners_reach_their_control_points_and_boxes_hold_their_descendants(
        latitude in -89.0..89.0, longitude in prop_oneof![-180.0..180.0, Just(179.9999)],
        north in -0.4..0.4, east in -0.4..0.4, shrink in 0..5, height in -4000.0..4000.0,
        rise in prop_oneof![Just(0.0), 1.0..5000.0],
    ) {
        let first = DVec3::new(longitude, latitude, height);
        let mut second = first + (DVec2::new(east, north) / 10f64.powi(shrink)).extend(rise);
        second.x = (second.x + 180.0).rem_euclid(360.0) - 180.0;
        let [a, b] = [first, second].map(|it| format!("{},{},{}", it.y, it.x, it.z));
        let (folder, pose) = (Folder::with(parts()), if rise > 0.0 { "--upright" } else { "" });
        folder.run(&format!("a.cgm --corners {a} {b} {pose} --dpi 300 -o b.slpk"));
        let package = Package::open(&folder, "b.slpk");
        let nodes = package.nodes();
        let top: Vec<_> = triangles(&package, &nodes[1]).into_iter().flat_map(|it| it.1).collect();
        let diagonal = |a: &&Vertex, b: &&Vertex| (a.uv.x - a.uv.y).total_cmp(&(b.uv.x - b.uv.y));
        for (corner, site) in [(top.iter().min_by(diagonal), first), (top.iter().max_by(diagonal), second)] {
            prop_assert!(ecef(corner.unwrap().place).distance(ecef(site)) < 0.01);
        }
        for node in &nodes[1..] {
            let triangles = triangles(&package, node);
            for (_, corners) in &triangles {
                let [a, b, c] = corners.map(|it| ecef(it.place));
                prop_assert!((b - a).cross(c - a).normalize().dot(corners[0].normal) > 0.99);
            }
            let parent = |node: &&Value| Some(&nodes[node["parentIndex"].as_u64()? as usize]);
            for obb in std::iter::successors(Some(node), parent).map(|it| &it["obb"]) {
                let [centre, half] = ["center", "halfSize"].map(|it| DVec3::from_slice(&floats(&obb[it])));
                let to_box = DQuat::from_slice(&floats(&obb["quaternion"])).inverse();
                let inside = |it: Vertex| (to_box * (ecef(it.place) - ecef(centre))).abs().cmple(half).all();
                prop_assert!(triangles.iter().flat_map(|it| it.1).all(inside));
            }
        }
    }
}

/// The two points are 0.001° apart on the equator.
#[test]
fn control_points_without_a_rise_keep_the_proportions() {
    let folder = Folder::with(parts());
    let extent = |options: &str| {
        let messages = folder.run(&format!("a.cgm --dpi 10 -o b.slpk --corners {options}"));
        let extent = &Package::open(&folder, "b.slpk").json("3dSceneLayer.json")["fullExtent"];
        (messages, ["zmin", "zmax"].map(|name| extent[name].as_f64().unwrap()))
    };
    assert_near(&extent("0,0,7 0,0.001,7 --upright").1, &[7.0, 7.0 + DEGREE.x / 2000.0], 0.001);
    let (messages, heights) = extent("0,0,6 0,0.001,8");
    assert!(messages.contains("mean height, 7 m"), "{messages}");
    assert_near(&heights, &[7.0, 7.0], 1e-6);
}

#[test]
fn a_hotspot_is_not_in_a_tile_where_another_covers_it() {
    let area = |from, to| move |cgm: Cgm| cgm.region(1, &[from, to]);
    let outer = Cgm::new(100, 50).grobject("outer", area((1, 1), (99, 49)));
    let package = on_the_equator(outer.grobject("inner", area((5, 5), (95, 45))), 800);
    let hits = |node| features_at(&triangles(&package, node), DVec2::new(50.3, 25.2));
    let nodes = package.nodes();
    let features: Vec<_> = nodes[1..].iter().flat_map(hits).map(|it| it.0).collect();
    assert_eq!(features, [3; 4]);
}

#[test]
fn the_extent_stays_in_range_at_a_pole_and_the_180th_meridian() {
    let (folder, [x, y]) = (Folder::with(parts()), (DVec2::new(50.0, 25.0) / DEGREE).to_array());
    // Near a pole, a degree of latitude is a π / 180 √(1 − e²) = 111,693.98 m.
    let corner = 50f64.hypot(25.0) / 111_693.98;
    for (site, expected) in [
        ("0,-179", [-179.0 - x, -y, -179.0 + x, y]),
        ("0,180", [-180.0, -y, 180.0, y]),
        ("90,0", [-180.0, 90.0 - corner, 180.0, 90.0]),
        ("-90,70", [-180.0, -90.0, 180.0, corner - 90.0]),
    ] {
        folder.run(&format!("a.cgm --at {site},0 --scale 1:1000 --dpi 300 -o b.slpk"));
        let layer = Package::open(&folder, "b.slpk").json("3dSceneLayer.json");
        assert_near(&floats(&layer["store"]["extent"]), &expected, 1e-8);
    }
}
