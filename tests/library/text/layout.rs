//! Size, spacing, orientation, path, alignment and scores.

use testkit::{BLUE, Cgm, RED};

use super::{BOTTOM, CAP, H, TOP, cells, chart::*, extent, page, shown};

/// The cells of "HH", from its text position.
fn pair(cgm: Cgm) -> [f64; 4] {
    cells(cgm, |cgm| cgm.text((200, 200), "HH")).map(|at| at - 200.0)
}

#[test]
fn the_character_height_is_that_of_the_capitals() {
    // Helvetica's H is inked from 77 to 646 of its 722.
    assert_near(shown(page().text((100, 100), "H")).ink(), [107.7, 100.0, 164.6, 100.0 + CAP], 1.5);
    assert_near(pair(page()), [0.0, BOTTOM, 2.0 * H, TOP], 0.1);
}

#[test]
fn expansion_widens_characters_and_spacing_parts_them() {
    assert_near(pair(page().character_expansion_factor(0.5)), [0.0, BOTTOM, H, TOP], 0.1);
    assert_near(pair(page().character_spacing(0.5)), [0.0, BOTTOM, 2.0 * H + CAP / 2.0, TOP], 0.1);
    assert_near(pair(page().character_spacing(-0.5)), [0.0, BOTTOM, 2.0 * H - CAP / 2.0, TOP], 0.1);
}

#[test]
fn the_orientation_turns_mirrors_widens_and_skews() {
    let oriented = |up, base| pair(page().character_orientation(up, base));
    assert_near(oriented((-1, 0), (0, 1)), [-TOP, 0.0, -BOTTOM, 2.0 * H], 0.1);
    assert_near(oriented((0, 1), (-1, 0)), [-2.0 * H, BOTTOM, 0.0, TOP], 0.1);
    assert_near(oriented((0, 2), (1, 0)), [0.0, BOTTOM, H, TOP], 0.1);
    assert_near(
        oriented((3, 4), (5, 0)),
        [0.6 * BOTTOM, 0.8 * BOTTOM, 2.0 * H + 0.6 * TOP, 0.8 * TOP],
        0.1,
    );
}

#[test]
fn text_is_upright_where_the_orientation_undoes_a_flipped_extent() {
    let flipped = page().vdc_extent((0, 400), (400, 0)).character_orientation((0, -1), (1, 0));
    shown(flipped.text((100, 300), "Fg")).is_like(&shown(page().text((100, 100), "Fg")));
}

#[test]
fn each_path_has_its_normal_alignment() {
    let body = TOP - BOTTOM;
    assert_near(pair(page().text_path(1)), [-2.0 * H, BOTTOM, 0.0, TOP], 0.1);
    assert_near(pair(page().text_path(2)), [-H / 2.0, BOTTOM, H / 2.0, BOTTOM + 2.0 * body], 0.1);
    assert_near(pair(page().text_path(3)), [-H / 2.0, -2.0 * body, H / 2.0, 0.0], 0.1);
    let backwards = page().text_path(1).text_alignment(1, 4).text((100, 100), "LF");
    shown(backwards).is_like(&shown(page().text((100, 100), "FL")));
}

#[test]
fn every_alignment_puts_its_line_at_the_position() {
    for (horizontal, left) in [(1, 0.0), (2, -H), (3, -2.0 * H)] {
        for (vertical, line) in [(1, TOP), (2, CAP), (3, CAP / 2.0), (4, 0.0), (5, BOTTOM)] {
            let expected = [left, BOTTOM - line, left + 2.0 * H, TOP - line];
            assert_near(pair(page().text_alignment(horizontal, vertical)), expected, 0.1);
        }
    }
    let body = TOP - BOTTOM;
    let continuous = pair(page().continuous_text_alignment(0.25, 1.5));
    assert_near(continuous, [-H / 2.0, -1.5 * body, 1.5 * H, -0.5 * body], 0.1);
}

#[test]
fn appended_text_changes_attributes_and_is_aligned_as_a_whole() {
    let cgm = page().text_alignment(3, 4).text_colour(RED).text_not_final((300, 100), "H");
    let chart = shown(cgm.text_colour(BLUE).character_height(CAP / 2.0).append_text("H"));
    let left = 300.0 - 1.5 * H;
    assert_near(
        chart.bounds(|pixel| pixel == RED),
        [left + 7.7, 100.0, left + 64.6, 100.0 + CAP],
        2.0,
    );
    assert_near(
        chart.bounds(|pixel| pixel == BLUE),
        [left + H + 3.9, 100.0, 296.2, 100.0 + CAP / 2.0],
        2.0,
    );
}

#[test]
fn a_substring_structure_has_the_cells_of_its_characters() {
    let cgm = page()
        .text_not_final((100, 100), "H")
        .structure("middle", "subpara", |cgm| cgm.append_text_not_final("HH"));
    let expected = [100.0 + H, 100.0 + BOTTOM, 100.0 + 3.0 * H, 100.0 + TOP];
    assert_near(extent(&document(cgm.append_text("H")), "middle"), expected, 0.1);
}

#[test]
fn scores_run_under_over_or_through_the_text_until_they_are_off() {
    let scored =
        |scores: &[(i32, bool)]| shown(page().text_score_type(scores).text((100, 100), "  "));
    // A space is 278 wide.
    for (score, low, high) in [(1, BOTTOM, 0.0), (2, CAP, TOP), (3, CAP / 4.0, CAP * 0.6)] {
        let [left, bottom, right, top] = scored(&[(score, true)]).ink();
        assert_near([left, right], [100.0, 155.6], 1.0);
        assert!(bottom >= 100.0 + low && top <= 100.0 + high, "{score}");
    }
    let kendots = scored(&[(4, true)]);
    assert_eq!(kendots.probe(&[(114, 186), (128, 186), (141, 186)]), "#.#");
    assert_eq!(scored(&[(1, true), (1, false)]).area(), 0.0);
}

#[test]
fn text_follows_a_compound_path() {
    let along = |mode, path: &[(f64, f64)]| {
        let cgm: Cgm = page().begin_compound_text_path().polyline(path).end_compound_text_path();
        cells(cgm.generalized_text_path_mode(mode), |cgm| cgm.text((200, 100), "HH"))
    };
    let upwards = [(200.0, 100.0), (200.0, 300.0)];
    assert_near(along(0, &upwards), [200.0, 100.0 + BOTTOM, 200.0 + 2.0 * H, 100.0 + TOP], 0.1);
    assert_near(along(2, &upwards), [200.0 - TOP, 100.0, 200.0 - BOTTOM, 100.0 + 2.0 * H], 0.1);
    let [left, _, right, _] = along(1, &upwards);
    assert_near([right - left], [H], 0.1);
    let corner = [(200.0, 100.0), (200.0 + H, 100.0), (200.0 + H, 0.0)];
    assert_near(along(2, &corner), [200.0, 100.0 - H, 200.0 + H + TOP, 100.0 + TOP], 0.1);
}

#[test]
fn an_expansion_factor_that_is_as_good_as_zero_is_one() {
    let plain = shown(page().text((10, 100), "HH"));
    for factor in [0.0, 9e-44, 1e-5] {
        shown(page().character_expansion_factor(factor).text((10, 100), "HH")).is_like(&plain);
    }
}
