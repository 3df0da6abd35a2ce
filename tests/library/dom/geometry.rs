//! Rectangles, matrices, transforms and extents (5.6.2, 5.7.1, 5.7.6).

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use testkit::{BLACK, Cgm};
use webcgm::Document;
use webcgm::dom::TransformMode::{self, Combine, Replace};
use webcgm::dom::{ExceptionCode, Matrix, Point, Rect};

use super::support::*;

const I: Matrix = Matrix::IDENTITY;
const ORIGIN: Point = Point::new(0.0, 0.0);

fn transform(document: &mut Document, id: &str, matrix: Matrix, mode: TransformMode) {
    document.set_transform(node(document, id), matrix, mode).unwrap();
}

fn extent_of(draw: impl FnOnce(Cgm) -> Cgm) -> Rect {
    find(&open(sheet().grobject("a", draw)), "a").extent().unwrap()
}

#[test]
fn a_union_holds_both_rectangles() {
    let union = Rect::new(0.0, 5.0, 2.0, 6.0).union(Rect::new(1.0, -1.0, 4.0, 3.0));
    assert_eq!(union, Rect::new(0.0, -1.0, 4.0, 6.0));
}

#[test]
fn matrix_operations_post_multiply() {
    let m = Matrix::new(1.0, 2.0, 3.0, 4.0, 5.0, 6.0);
    assert_eq!(m.translate(1.0, 1.0), Matrix::new(1.0, 2.0, 3.0, 4.0, 9.0, 12.0));
    assert_eq!(m.multiply(m), Matrix::new(7.0, 10.0, 15.0, 22.0, 28.0, 40.0));
    assert_eq!(m.inverse(), Ok(Matrix::new(-2.0, 1.0, 1.5, -0.5, 1.0, -2.0)));
    assert_eq!(
        I.scale(2.0, 3.0, Point::new(1.0, 1.0)),
        Matrix::new(2.0, 0.0, 0.0, 3.0, -1.0, -2.0)
    );
    assert_eq!(I.rotate(90.0, Point::new(1.0, 0.0)), Matrix::new(0.0, 1.0, -1.0, 0.0, 1.0, -1.0));
    let singular = I.scale(1.0, 0.0, ORIGIN).inverse();
    assert_eq!(singular.unwrap_err().code(), ExceptionCode::InvalidAccess);
}

#[test]
fn combine_acts_after_the_old_transform_and_replace_forgets_it() {
    let mut document = open(sheet().with(square("a", (10, 10))));
    transform(&mut document, "a", I.translate(10.0, 0.0), Combine);
    transform(&mut document, "a", I.scale(2.0, 3.0, ORIGIN), Combine);
    assert_eq!(draw(&document).ink(), Some([40, 30, 60, 60]));
    assert_near(find(&document, "a").extent().unwrap(), [40.0, 30.0, 60.0, 60.0]);
    transform(&mut document, "a", I.rotate(90.0, Point::new(50.0, 50.0)), Replace);
    assert_eq!(draw(&document).ink(), Some([80, 10, 90, 20]));
    let endless = I.translate(f64::INFINITY, 0.0);
    assert!(document.set_transform(node(&document, "a"), endless, Replace).is_err());
}

#[test]
fn transforms_compose_down_the_tree() {
    let mut document = open(sheet().layer("outer", "", square("inner", (0, 0))));
    let (outer, inner) = (I.scale(2.0, 2.0, ORIGIN), I.translate(10.0, 20.0));
    transform(&mut document, "inner", inner, Replace);
    transform(&mut document, "outer", outer, Replace);
    assert_eq!(find(&document, "inner").transform(), inner);
    assert_eq!(find(&document, "inner").current_transform(), outer.multiply(inner));
    assert_eq!(draw(&document).ink(), Some([20, 40, 40, 60]));
    assert_near(find(&document, "outer").extent().unwrap(), [20.0, 40.0, 40.0, 60.0]);
}

#[test]
fn an_extent_is_that_of_the_locus() {
    let arch = [(10, 10), (10, 50), (50, 50), (50, 10)];
    assert_near(extent_of(|cgm| cgm.line_width(9).polybezier(&arch)), [10.0, 10.0, 50.0, 40.0]);
    let quarter = |cgm: Cgm| cgm.circular_arc_centre((50, 50), (1, 1), (-1, 1), 10);
    assert_near(extent_of(quarter), [42.93, 57.07, 57.07, 60.0]);
    assert_near(
        extent_of(|cgm| cgm.marker_size(9).polymarker(&[(1, 2), (3, 5)])),
        [1.0, 2.0, 3.0, 5.0],
    );
    let slanted = |cgm: Cgm| cgm.cell_array([(10, 30), (40, 10), (30, 30)], 1, &[BLACK]);
    assert_near(extent_of(slanted), [10.0, 10.0, 40.0, 30.0]);
    let hidden =
        |cgm: Cgm| cgm.visibility("off").clip_rectangle((0, 0), (5, 5)).circle((50, 50), 10);
    assert_near(extent_of(hidden), [40.0, 40.0, 60.0, 60.0]);
    let empty = open(sheet().grobject("a", |cgm| cgm.region(1, &[(0, 0), (5, 5)])));
    assert_eq!(find(&empty, "a").extent(), None);
}

#[test]
fn the_extent_of_text_is_its_cells() {
    let text = |kind| {
        move |cgm: Cgm| cgm.restricted_text_type(kind).restricted_text((40, 10), (10, 20), "ace")
    };
    assert_near(extent_of(|cgm| text(3)(cgm.text_alignment(1, 5))), [10.0, 20.0, 50.0, 30.0]);
    // Helvetica reaches from -225 to 931, and its capitals to 718.
    assert_near(extent_of(text(2)), [10.0, 20.0 - 2250.0 / 718.0, 50.0, 20.0 + 9310.0 / 718.0]);
}

#[test]
fn a_substring_has_an_extent_but_takes_no_transform() {
    let mut document = open(
        (lettered().restricted_text_not_final((60, 10), (10, 20), "00"))
            .structure("middle", "subpara", |cgm| cgm.append_text_not_final("00"))
            .append_text("00"),
    );
    let before = draw(&document);
    transform(&mut document, "middle", I.translate(0.0, 30.0), Replace);
    assert!(draw(&document) == before);
    assert_near(find(&document, "middle").extent().unwrap(), [30.0, 20.0, 50.0, 30.0]);
    assert_eq!(find(&document, "middle").text(), "00");
}

#[test]
fn the_substring_structures_of_one_text_are_bounded() {
    let substring = |cgm: Cgm, number: i32| {
        cgm.structure(&format!("s{number}"), "subpara", |cgm| cgm.append_text_not_final("0"))
    };
    let cgm = lettered().restricted_text_not_final((90, 10), (0, 0), "0").each(1..=65, substring);
    let document = Document::new(&webcgm::Metafile::parse(&cgm.append_text("0").finish()).unwrap());
    assert_eq!(document.metafile().warnings().len(), 1);
    assert_eq!(document.picture().text().next().unwrap().len(), 67);
    assert!(find(&document, "s64").extent().is_some() && find(&document, "s65").extent().is_none());
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn a_turned_circle_keeps_its_size(degrees in -720.0..720.0) {
        let mut document = open(sheet().grobject("a", |cgm| cgm.circle((30, 0), 10)));
        transform(&mut document, "a", I.rotate(degrees, ORIGIN), Replace);
        let (y, x) = f64::to_radians(degrees).sin_cos();
        let expected = [30.0 * x - 10.0, 30.0 * y - 10.0, 30.0 * x + 10.0, 30.0 * y + 10.0];
        assert_near(find(&document, "a").extent().unwrap(), expected);
    }
}
