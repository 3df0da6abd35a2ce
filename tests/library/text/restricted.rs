//! RESTRICTED TEXT.

use testkit::Cgm;

use super::{BOTTOM, CAP, H, TOP, cells, chart::*, page, shown};

const BODY: f64 = TOP - BOTTOM;

/// The width of "HH" in a box, and the factor on its height.
pub fn fitted(cgm: Cgm, size: (f64, f64)) -> [f64; 2] {
    let [left, bottom, right, top] = cells(cgm, |cgm| cgm.restricted_text(size, (50, 50), "HH"));
    [right - left, (top - bottom) / BODY]
}

fn of_type(index: i32, size: (f64, f64)) -> [f64; 2] {
    fitted(page().restricted_text_type(index), size)
}

#[test]
fn basic_text_only_shrinks() {
    assert_near(of_type(1, (300.0, 300.0)), [2.0 * H, 1.0], 0.01);
    assert_near(of_type(1, (H, 300.0)), [H, 0.5], 0.01);
}

#[test]
fn boxed_text_fills_its_box() {
    assert_near(of_type(2, (300.0, CAP / 2.0)), [300.0, 0.5], 0.01);
    assert_near(of_type(3, (30.0, BODY * 2.0)), [30.0, 2.0], 0.01);
    let chart = shown(page().restricted_text_type(2).restricted_text((200, 30), (50, 50), "HH"));
    assert_near(chart.ink(), [60.7, 50.0, 239.5, 80.0], 1.5);
}

#[test]
fn isotropic_text_is_as_large_as_fits() {
    assert_near(of_type(4, (900.0, CAP * 2.0)), [4.0 * H, 2.0], 0.01);
    assert_near(of_type(5, (900.0, BODY * 2.0)), [4.0 * H, 2.0], 0.01);
    assert_near(of_type(4, (H, 900.0)), [H, 0.5], 0.01);
}

#[test]
fn justified_text_is_spaced_out_at_its_own_size() {
    assert_near(of_type(6, (300.0, 200.0)), [300.0, 1.0], 0.01);
    let chart = shown(page().restricted_text_type(6).restricted_text((300, 200), (50, 50), "HH"));
    assert_eq!(chart.row(86)[125..275], ".".repeat(150));
}

#[test]
fn versions_1_and_2_are_boxed_cap() {
    assert_near(fitted(page().version(1), (300.0, CAP * 2.0)), [300.0, 2.0], 0.01);
}

#[test]
fn the_box_is_aligned_like_its_text() {
    let cgm = page().restricted_text_type(2).text_alignment(2, 3);
    let chart = shown(cgm.restricted_text((200, 40), (200, 200), "HH"));
    assert_near(chart.ink(), [110.7, 180.0, 289.5, 220.0], 1.5);
}

#[test]
fn appended_text_shares_the_box() {
    let boxed = || page().restricted_text_type(2);
    let appended = boxed().restricted_text_not_final((200, 40), (50, 50), "Fu").append_text("el");
    shown(appended).is_like(&shown(boxed().restricted_text((200, 40), (50, 50), "Fuel")));
}

#[test]
fn text_stays_in_a_tiny_box() {
    for index in 1..=6 {
        let chart =
            shown(page().restricted_text_type(index).restricted_text((8, 2), (50, 50), "HHH"));
        let [left, bottom, right, top] = chart.bounds(|pixel| pixel[0] < 250);
        assert!(
            left >= 50.0 && bottom >= 49.0 && right <= 58.0 && top <= 52.0 && left < right,
            "{index}"
        );
    }
}

#[test]
fn version_1_text_is_stretched_only_under_a_profile_that_says_so() {
    let under =
        |description| fitted(page().version(1).description(description), (300.0, CAP * 3.0));
    assert_near(under("A plot"), [2.0 * H, 1.0], 0.01);
    for profile in
        ["\"ProfileId:WebCGM\"", "\"ProfileID:ATA GRAPHICS.GREXCHANGE\"", "ProfileId:Model-Profile"]
    {
        assert_near(under(profile), [300.0, 3.0], 0.01);
    }
}
