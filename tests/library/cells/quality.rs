//! Enlarging, reducing and abutting.

use testkit::{BLACK, Cgm, RED, TileArray, WHITE};

use super::{bitonal::t6, pages::*};

#[test]
fn enlarged_cells_stay_crisp() {
    let chart = draw(page(3, 1).cell_array(whole(3, 1), 3, &colours("rgb")), 10);
    assert_eq!(chart.rows()[1], "rrrggggbbb");
}

#[test]
fn reduced_cells_are_weighted_by_their_area() {
    // Each pixel covers a cell and a half.
    let cells = [[0, 0, 0], [90, 90, 90], [255, 0, 30]];
    let chart = draw(page(2, 1).cell_array(whole(2, 1), 3, &cells), 2);
    assert_eq!(chart.pixels(), [[30, 30, 30], [200, 30, 50]]);
}

#[test]
fn one_axis_may_be_reduced_while_the_other_is_enlarged() {
    let chart = draw(page(1, 4).cell_array(whole(1, 4), 2, &colours("rrrb")), 1);
    assert_eq!(chart.pixels(), [RED, RED, [128, 0, 128], [128, 0, 128]]);
}

#[test]
fn a_thumbnail_keeps_every_hairline_unbroken() {
    let data = t6(1600, 1600, |x, y| x == 333 || y == 801);
    let chart =
        draw(one_tile(1600, 1600, |cgm| cgm.bitonal_tile(2, 0, [WHITE, BLACK], &[], &data)), 100);
    // One cell in 16 is black: 255 * 15 / 16 is 239.
    for (i, pixel) in chart.pixels().into_iter().enumerate() {
        let expected = match (i % 100 == 20, i / 100 == 50) {
            (true, true) => 224,
            (false, false) => 255,
            _ => 239,
        };
        assert_eq!(pixel, [expected; 3]);
    }
}

#[test]
fn a_rotated_scan_keeps_its_ink() {
    let data =
        pack(&(0..400).map(|y| vec![(u32::from(y % 8 == 0), 1); 400]).collect::<Vec<_>>(), 16);
    let cgm = Cgm::new(70, 70).indexed_colour();
    let cgm = cgm.cell_array_data([(0, 40), (70, 30), (40, 70)], [400, 400], 1, true, &data);
    let chart = draw(cgm, 70);
    (25..45).for_each(|i| chart.is_near(i, 35, [223; 3], 1));
}

#[test]
fn abutting_strips_leave_no_seam_at_any_scale() {
    for shear in [0.0, 0.3] {
        let strip = |cgm: Cgm, i: i32| {
            let [top, bottom] = [i + 1, i].map(|edge| f64::from(edge) * 100.0 / 37.0);
            let corners = [
                (-50.0 + shear * top, top),
                (110.0 + shear * bottom, bottom),
                (110.0 + shear * top, top),
            ];
            cgm.cell_array(corners, 4, &[RED; 12])
        };
        let cgm = (0..37).fold(page(100, 100), strip);
        for width in [7, 37, 50, 74, 100, 333] {
            assert!(draw(cgm.clone(), width).pixels().iter().all(|&pixel| pixel == RED), "{width}");
        }
    }
}

#[test]
fn translucent_strips_do_not_overlap() {
    let strip = |cgm: Cgm, y: i32| cgm.cell_array([(0, y + 1), (4, y), (4, y + 1)], 1, &[RED]);
    for width in [6, 10, 13] {
        let pixels = draw((0..4).fold(page(4, 4).alpha(0.5), strip), width).pixels();
        assert!(pixels.iter().all(|&pixel| pixel == pixels[0] && pixel != PAPER));
    }
}

#[test]
fn tiles_leave_no_seam_at_any_scale() {
    let array =
        TileArray { tiles: [9, 9], image_cells: [63, 63], ..TileArray::new((0, 63), [7, 7]) };
    let cgm = (0..81).fold(page(63, 63).begin_tile_array(array), |cgm, _| {
        cgm.tile(5, 0, 8, &[], &RED.repeat(49))
    });
    for width in [1, 4, 25, 62, 64, 200] {
        assert!(
            draw(cgm.clone().end_tile_array(), width).pixels().iter().all(|&pixel| pixel == RED)
        );
    }
}

#[test]
fn a_raster_thinner_than_a_pixel_still_shows() {
    let cgm = Cgm::new(4, 4).cell_array([(0.0, 1.25), (4.0, 1.0), (4.0, 1.25)], 1, &[BLACK]);
    draw(cgm, 4).is_near(2, 2, [191; 3], 1);
}

#[test]
fn deep_zoom_finds_the_edge_between_two_cells() {
    let far = 4_000_000;
    let cgm =
        page(4, 1).cell_array([(2 - far, far), (2 + far, -far), (2 + far, far)], 2, &colours("rg"));
    draw(cgm, 4).is(&["rrgg"]);
}
