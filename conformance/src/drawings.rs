//! Small metafiles for the tests of the vector formats.

use testkit::{BLACK, BLUE, Cgm, GREEN, Interior, RED};

/// A drawing for each way in which the back ends differ.
pub fn drawings() -> Vec<(&'static str, Cgm)> {
    let page = || Cgm::new(100, 100).line_width(3).solid(BLUE);
    let zigzag = [(10.3, 12.1), (47.0, 88.4), (55.5, 20.0), (90.0, 61.7)];
    let star = [(50, 95), (22, 8), (96, 62), (4, 62), (78, 8)];
    let shaded = |style, vectors: &[(i32, i32)]| {
        (page().fill_reference_point((30, 40)).interior_style(Interior::Interpolated))
            .interpolated_interior(style, vectors, &[0.4, 1.0], &[RED, GREEN, BLUE])
            .circle((50, 50), 45)
    };
    let chequered = page().pattern_table(1, 2, &[RED, BLUE, GREEN, BLACK]).pattern_index(1);
    let chequered = chequered.pattern_size((0, 10), (20, 0)).interior_style(Interior::Pattern);
    vec![
        ("mitres", page().polyline(&zigzag)),
        ("round", page().line_width(9).line_cap(3, 3).line_join(3).polyline(&zigzag)),
        ("bevels", page().line_width(14).line_cap(4, 3).line_join(4).polyline(&zigzag)),
        ("hairlines", page().line_width(0).polyline(&zigzag)),
        ("dashes", page().line_width(1).line_type(4).polyline(&zigzag)),
        ("curves", page().polybezier(&zigzag).circular_arc_centre((50, 50), (1, 0), (0, -1), 30)),
        ("even-odd", page().edged(RED, 2).polygon(&star)),
        ("alpha", page().polygon(&zigzag).alpha(0.4).solid(RED).edged(GREEN, 6).polygon(&star)),
        ("clip", page().clip_rectangle((20, 30), (70, 80)).polygon(&star)),
        ("hatch", page().interior_style(Interior::Hatch).hatch_index(6).polygon(&star)),
        ("linear", shaded(1, &[(50, 20)])),
        ("radial", shaded(2, &[(50, 10), (-5, 30)])),
        ("pattern", chequered.polygon(&star)),
        ("markers", page().marker_size(12).marker_type(3).polymarker(&zigzag)),
        (
            "text",
            page()
                .character_height(6)
                .text((5, 20), "Pump 12")
                .character_height(40)
                .text((5, 45), "R&"),
        ),
        ("cells", page().cell_array([(10, 90), (90, 10), (90, 90)], 2, &[RED, GREEN, BLUE, BLACK])),
    ]
}
