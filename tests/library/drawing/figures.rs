//! Polygons, polygon sets, closed figures and compound lines.

use std::f64::consts::PI;

use testkit::{BLACK, BLUE, Cgm, Edge, GREEN, Interior, RED};

use super::{chart::*, page, shown};

/// The middles of the bottom, right, top and left sides of the square from 20 to 80, just outside.
const SIDES: [(usize, usize); 4] = [(50, 19), (80, 50), (50, 80), (19, 50)];

#[test]
fn filling_is_even_odd() {
    let twice_round =
        [(10, 10), (90, 10), (90, 70), (30, 70), (30, 30), (70, 30), (70, 90), (10, 90)];
    assert_eq!(shown(page().polygon(&twice_round)).probe(&[(20, 20), (50, 50), (80, 50)]), "#.#");
}

#[test]
fn an_edge_is_centred_on_the_boundary_and_drawn_over_the_interior() {
    let cgm = Cgm::new(7, 7).solid(BLUE).edged(RED, 2).rectangle((5, 1), (1, 5));
    draw(cgm, 7).is(&[".......", "rrrrrr.", "rrrrrr.", "rrbbrr.", "rrbbrr.", "rrrrrr.", "rrrrrr."]);
}

#[test]
fn a_polygon_set_has_holes_and_a_flag_for_each_edge() {
    let cgm = page().edged(RED, 2).polygon_set(&[
        ((20, 20), Edge::Visible),
        ((80, 20), Edge::Invisible),
        ((80, 80), Edge::Visible),
        ((20, 80), Edge::CloseInvisible),
        ((40, 40), Edge::Invisible),
        ((60, 40), Edge::Invisible),
        ((40, 60), Edge::CloseVisible),
    ]);
    let chart = shown(cgm);
    assert_eq!(chart.probe(&SIDES), "r.r.");
    assert_eq!(chart.probe(&[(30, 30), (45, 45), (39, 50), (50, 39)]), "#.r#");
}

#[test]
fn only_a_connecting_edge_draws_the_gaps_of_a_figure() {
    let figure = |connect: fn(Cgm) -> Cgm| {
        let cgm = page().edged(RED, 2).begin_figure().polyline(&[(20, 20), (80, 20)]).with(connect);
        let chart = shown(cgm.polyline(&[(80, 80), (20, 80)]).with(connect).end_figure());
        chart.probe(&SIDES) + &chart.probe(&[(50, 50)])
    };
    assert_eq!(figure(|cgm| cgm), "r.r.#");
    assert_eq!(figure(Cgm::connecting_edge), "rrrr#");
}

#[test]
fn edge_attributes_change_within_a_figure() {
    let cgm = (page().edged(RED, 2).begin_figure().polyline(&[(20, 20), (80, 20)]))
        .edge_colour(GREEN)
        .polyline(&[(80, 20), (80, 80)])
        .edge_visibility(false)
        .polyline(&[(80, 80), (20, 80)])
        .edged(BLUE, 2)
        .connecting_edge();
    assert_eq!(shown(cgm.end_figure()).probe(&SIDES), "rg.b");
}

#[test]
fn new_region_and_filled_primitives_make_holes() {
    let cgm = (page().begin_figure().polyline(&[(10, 10), (90, 10), (90, 90), (10, 90)]))
        .new_region()
        .polyline(&[(20, 20), (40, 20), (40, 40), (20, 40)])
        .rectangle((60, 60), (70, 80));
    assert_eq!(shown(cgm.end_figure()).area(), 6400.0 - 400.0 - 200.0);
}

#[test]
fn polybeziers_in_a_figure_make_one_boundary() {
    let straight =
        |[x, y]: [i32; 2], [dx, dy]: [i32; 2]| [0, 1, 2, 3].map(|i| (x + i * dx, y + i * dy));
    let cgm = (page().begin_figure().polybezier(&straight([20, 20], [20, 0])))
        .discontinuous_polybezier(
            &[straight([80, 20], [0, 20]), straight([65, 80], [-15, 0])].concat(),
        );
    assert_eq!(shown(cgm.end_figure()).area(), 3600.0);
}

#[test]
fn a_reversed_arc_bounds_a_figure() {
    let half_ring = (page().begin_figure().circular_arc_centre((50, 50), (1, 0), (-1, 0), 40))
        .circular_arc_centre_reversed((50, 50), (-1, 0), (1, 0), 20);
    assert_near([shown(half_ring.end_figure()).area()], [PI * 600.0], 8.0);
}

#[test]
fn a_compound_line_is_joined_and_dashed_as_one() {
    let style = |cgm: Cgm| cgm.line_width(6).line_type_definition(-1, 40, &[3, 1]).line_type(-1);
    let compound = (style(page()).begin_compound_line().polyline(&[(20, 20), (80, 20)]))
        .polyline(&[(80, 20), (80, 80)])
        .polyline(&[(50, 80), (20, 80)])
        .end_compound_line();
    let chart = shown(compound);
    chart.is_like(&shown(style(page()).polyline(&[(20, 20), (80, 20), (80, 80), (20, 80)])));
    assert_eq!(chart.probe(&[(82, 17), (55, 20), (80, 35)]), "#..");
}

#[test]
fn an_area_that_is_a_line_or_a_point_is_drawn_as_one() {
    let line = |cgm: Cgm| shown(cgm.rectangle((20.0, 50.5), (80.0, 50.5)));
    assert_eq!(line(page().solid(RED)).probe(&[(50, 50), (50, 51)]), "r.");
    assert_eq!(line(page().interior_style(Interior::Empty)).area(), 0.0);
    assert_eq!(line(page().solid(RED).edged(BLUE, 3)).probe(&[(50, 50), (50, 51)]), "bb");
    assert_near([shown(page().edged(BLACK, 20).circle((50, 50), 0)).area()], [PI * 100.0], 4.0);
    assert_eq!(shown(page().circle((50.5, 50.5), 0)).ink(), [50.0, 50.0, 51.0, 51.0]);
}
