//! The clip rectangle and protection regions.

use testkit::{BLACK, Cgm};
use webcgm::{Colour, RenderOptions};

use super::{chart::*, page, shown};

fn flooded(cgm: Cgm) -> Cgm {
    cgm.solid(BLACK).rectangle((-100, -100), (200, 200))
}

fn strip(cgm: impl FnOnce(Cgm) -> Cgm) -> String {
    draw(flooded(cgm(Cgm::new(8, 1))), 8).row(0)
}

fn region(cgm: Cgm, index: i32, from: i32, to: i32) -> Cgm {
    cgm.begin_protection_region(index).rectangle((from, 0), (to, 1)).end_protection_region()
}

#[test]
fn the_rectangle_clips_until_the_indicator_is_off() {
    assert_eq!(strip(|cgm| cgm.clip_rectangle((5, 1), (2, 0))), "..###...");
    assert_eq!(strip(|cgm| cgm.clip_rectangle((2, 0), (5, 1)).clip_indicator(false)), "########");
    assert_eq!(strip(|cgm| cgm.clip_rectangle((20, 0), (30, 1))), "........");
}

#[test]
fn a_wide_line_is_clipped_by_its_shape() {
    let cgm =
        page().clip_rectangle((20, 20), (80, 80)).line_width(20).polyline(&[(0, 15), (100, 15)]);
    assert_eq!(shown(cgm).ink(), [20.0, 20.0, 80.0, 25.0]);
}

#[test]
fn the_extent_clips_while_the_indicator_is_on() {
    let cgm = flooded(Cgm::new(2, 2).clip_rectangle((-50, -50), (50, 50)));
    let image = document(cgm).render(&RenderOptions::new().width(6).height(2)).unwrap();
    let inked = (0..6).map(|x| image.pixel(x, 0) == Some(Colour::BLACK));
    assert_eq!(inked.collect::<Vec<_>>(), [false, false, true, true, false, false]);
}

#[test]
fn a_region_clips_shields_or_is_off() {
    let under =
        |indicator| strip(|cgm| region(cgm, 1, 2, 5).protection_region_indicator(1, indicator));
    assert_eq!([1, 2, 3].map(under), ["########", "..###...", "##...###"]);
}

#[test]
fn regions_and_the_rectangle_all_apply() {
    let row = strip(|cgm| {
        let cgm = region(region(cgm, 1, 1, 8), 2, 3, 4).clip_rectangle((0, 0), (6, 1));
        cgm.protection_region_indicator(1, 2).protection_region_indicator(2, 3)
    });
    assert_eq!(row, ".##.##..");
}

#[test]
fn a_region_is_bounded_like_a_figure_and_is_not_drawn() {
    let ring =
        |cgm: Cgm| cgm.circle((50, 50), 40).polyline(&[(40, 40), (60, 40), (60, 60), (40, 60)]);
    let defined = ring(page().begin_protection_region(1)).end_protection_region();
    assert_eq!(shown(defined.clone()).area(), 0.0);
    let figure = shown(ring(page().begin_figure()).end_figure());
    shown(flooded(defined.protection_region_indicator(1, 2))).is_like(&figure);
    assert_eq!(figure.probe(&[(5, 5), (20, 50), (50, 50)]), ".#.");
}
