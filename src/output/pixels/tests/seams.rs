//! Shapes that abut, or that lie exactly on each other.

use kurbo::{Affine, Point, Rect, Shape};
use proptest::prelude::*;

use super::{
    PEN, Recorder, SIDE, Settings, any_angle, any_path, any_pen, any_polygon, cases, coverage,
    draw, draw_finely, draw_with, long_or_short,
    oracle::{self, sampling_error},
    polyline, rows, settings,
};
use crate::{
    base::{Bitmap, Colour},
    paint::backend::{Backend, Brush, Clip, FillRule, Pen},
};

/// How much of the background may show between shapes that abut.
const LEAK: f64 = 0.05;

/// A colour with no red, so that red shows only what is left of the white background.
fn ink(seed: usize) -> Colour {
    Colour::rgb(0, (seed * 97) as u8, (seed * 57) as u8)
}

/// Leads from the unit square to a square of 60 pixels near the middle of the image.
fn any_placement() -> impl Strategy<Value = Affine> {
    (any_angle(), 49.0..51.0, 49.0..51.0).prop_map(|(angle, x, y)| {
        Affine::translate((-0.5, -0.5))
            .then_scale(60.0)
            .then_rotate(angle)
            .then_translate((x, y).into())
    })
}

/// Fails unless the square is covered inside, and has its true coverage along its outline.
fn check_square(
    actual: &[f64],
    placement: Affine,
    outline_edges: u32,
) -> Result<(), TestCaseError> {
    let rings = oracle::rings_of(&(placement * Rect::new(0.0, 0.0, 1.0, 1.0).to_path(0.1)));
    let (truth, edges) = (oracle::coverage(&rings, FillRule::EvenOdd), oracle::edge_counts(&rings));
    let bound = |pixel: usize| match edges[pixel] {
        0 => LEAK,
        count => sampling_error(count * outline_edges),
    };
    oracle::check(actual, &truth, bound).map_err(TestCaseError::fail)
}

/// Two triangles for each cell of a grid whose inner vertices are moved, in a scattered order.
fn mesh(cells: usize, placement: Affine) -> impl Iterator<Item = [Point; 3]> {
    let vertex = move |x: usize, y: usize| {
        let moved = |at: usize, seed: usize| {
            let offset =
                if at.is_multiple_of(cells) { 0.0 } else { (seed % 41) as f64 / 100.0 - 0.2 };
            (at as f64 + offset) / cells as f64
        };
        placement * Point::new(moved(x, x * 7 + y * y * 13), moved(y, x * x * 11 + y * 5))
    };
    let count = 2 * cells * cells;
    (0..count).map(move |index| index * 7919 % count).map(move |index| {
        let (x, y, half) = (index / 2 % cells, index / 2 / cells, index % 2);
        [vertex(x, y), vertex(x + half, y + 1 - half), vertex(x + 1, y + 1)]
    })
}

fn fill_mesh(recorder: &mut Recorder<'_>, cells: usize, placement: Affine) {
    for (index, triangle) in mesh(cells, placement).enumerate() {
        recorder.fill(polyline(&triangle).elements(), FillRule::EvenOdd, &Brush::Solid(ink(index)));
    }
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn a_mesh_has_no_seams_and_a_smooth_outline(
        placement in any_placement(),
        cells in prop_oneof![4 => 1..20_usize, 1 => 20..100_usize],
        has_sheet in any::<bool>(),
    ) {
        let pixels = draw(|recorder| {
            if has_sheet {
                let sheet = Rect::new(0.0, 0.0, 100.0, 100.0).to_path(0.1);
                recorder.fill(sheet.elements(), FillRule::EvenOdd, &Brush::Solid(Colour::rgb(255, 0, 0)));
                recorder.stroke(polyline(&[(0.0, 0.0), (99.0, 80.0)]).elements(), &Pen { colour: Colour::WHITE, ..PEN });
            }
            fill_mesh(recorder, cells, placement);
        });
        check_square(&coverage(&pixels), placement, 2)?;
    }

    /// Each row is offset by half a brick, so no two bricks share a whole edge.
    #[test]
    fn bricks_have_no_seams(placement in any_placement(), count in 2..12_u32) {
        let pixels = draw(|recorder| {
            for (row, brick) in (0..count).flat_map(|row| (0..=count).map(move |brick| (row, brick))) {
                let (x, y) = (f64::from(brick) - f64::from(row % 2) / 2.0, f64::from(row));
                let side = f64::from(count);
                let brick = Rect::new(x.max(0.0), y, (x + 1.0).min(side), y + 1.0).to_path(0.1);
                let path = placement * Affine::scale(side.recip()) * brick;
                recorder.fill(path.elements(), FillRule::EvenOdd, &Brush::Solid(ink(row as usize)));
            }
        });
        check_square(&coverage(&pixels), placement, 2)?;
    }

    #[test]
    fn gradients_patterns_and_clipped_bitmaps_have_no_seams(placement in any_placement(), cells in 1..6_usize) {
        let bitmap = |side: u32| Bitmap { width: side, height: side, pixels: vec![[0, 9, 99, 255]; (side * side) as usize] };
        let (stops, transform) = (&[(0.0, ink(1)), (1.0, ink(2))], Affine::scale(70.0));
        let pixels = draw(|recorder| {
            for (index, triangle) in mesh(cells, placement).enumerate() {
                let path = polyline(&triangle);
                let mut fill = |brush| recorder.fill(path.elements(), FillRule::EvenOdd, &brush);
                match index % 4 {
                    0 => fill(Brush::Linear { stops, transform }),
                    1 => fill(Brush::Radial { stops, transform }),
                    2 => fill(Brush::Pattern { bitmap: &bitmap(2), transform }),
                    _ => {
                        recorder.push_clip(Clip::Path(path.elements()));
                        recorder.bitmap(&bitmap(SIDE as u32), Point::ZERO);
                        recorder.pop_clip();
                    }
                }
            }
        });
        check_square(&coverage(&pixels), placement, 2)?;
    }

    /// The runs are as far apart as they are wide, from 0.1 to 20 pixels.
    #[test]
    fn parallel_runs_are_solid(
        placement in any_placement(),
        runs in prop_oneof![3..60_usize, 60..600_usize],
        is_one_stroke in any::<bool>(),
    ) {
        let pen = Pen { width: 60.0 / runs as f64, ..PEN };
        let ends = (0..2 * runs).map(|end| {
            let (x, y) = ([-0.1, 1.1][end.div_ceil(2) % 2], ((end / 2) as f64 + 0.5) / runs as f64);
            placement * Point::new(x, y)
        });
        let ends: Vec<_> = ends.collect();
        let draw = if pen.width < 1.0 { draw_finely } else { draw };
        let actual = coverage(&draw(|recorder: &mut Recorder<'_>| {
            for (index, points) in ends.chunks(if is_one_stroke { ends.len() } else { 2 }).enumerate() {
                recorder.stroke(polyline(points).elements(), &Pen { colour: ink(index), ..pen });
            }
        }));
        let rings = oracle::rings_of(&(placement * Rect::new(0.0, 0.0, 1.0, 1.0).to_path(0.1)));
        let truth = oracle::coverage(&rings, FillRule::EvenOdd);
        let bound = |pixel: usize| if truth[pixel] > 0.999_999 { LEAK } else { f64::INFINITY };
        oracle::check(&actual, &truth, bound).map_err(TestCaseError::fail)?;
    }

    #[test]
    fn white_erases_the_same_shape_in_black(
        (polygon, path) in (any_polygon(), any_path(long_or_short(), 0.3)),
        pen in any_pen(0.5..6.0),
    ) {
        let pixels = draw_finely(|recorder| {
            for colour in [Colour::BLACK, Colour::WHITE] {
                recorder.fill(polygon.elements(), FillRule::EvenOdd, &Brush::Solid(colour));
                recorder.stroke(path.elements(), &Pen { colour, ..pen });
            }
        });
        prop_assert!(rows(&pixels).iter().all(|&pixel| pixel == [255; 4]));
    }
}

/// These 180,000 triangles take more than the least size of a batch.
#[test]
fn a_large_mesh_has_no_seams_if_its_batch_may_grow() {
    let placement = Affine::scale(60.0).then_rotate(0.3).then_translate((30.0, 10.0).into());
    let settings = Settings { batch_allowance: 64 << 20, ..settings() };
    let pixels = draw_with(settings, |recorder| fill_mesh(recorder, 300, placement));
    check_square(&coverage(&pixels), placement, 2).unwrap();
}
