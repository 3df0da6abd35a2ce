//! Small files that ask for endless work or memory. All run under the default limits.

use testkit::{BLACK, Cgm, Format, Interior, P, RED, WHITE};
use webcgm::{Aci, ErrorKind, Image, Limit, Limits, WarningKind};

use crate::{open, options, render};

fn page() -> Cgm {
    Cgm::new(100, 100).integer_precision(32).real_vdc(Format::Float64)
}

/// Draws with every back end.
#[track_caller]
fn drawn(cgm: Cgm) -> Image {
    let document = open(&cgm.finish(), &Limits::new()).unwrap();
    document.render_svg(&options()).unwrap();
    #[cfg(feature = "pdf")]
    document.render_pdf(&options()).unwrap();
    document.render(&options().min_line_width(1.0)).unwrap()
}

/// The green of the pixel in the middle.
fn centre(image: &Image) -> u8 {
    image.to_rgba()[(50 * 100 + 50) * 4 + 1]
}

#[track_caller]
fn is_half_tone(cgm: Cgm) {
    let tone = centre(&drawn(cgm));
    assert!((120..=135).contains(&tone), "{tone}");
}

#[track_caller]
fn is_refused(cgm: Cgm, limit: Limit) {
    let error = render(&cgm.finish(), &Limits::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded(limit), "{error}");
}

capped! {
    fn dashes_finer_than_a_pixel_are_their_average_tone() {
        let dashed = page().line_type_definition(-1, 1e-9, &[1, 1]).line_type(-1);
        is_half_tone(dashed.line_cap(2, 2).line_width(10).polyline(&[(0, 50), (100, 50)]));
    }

    fn a_pattern_finer_than_a_pixel_is_its_average_tone() {
        let pattern = page().pattern_table(1, 2, &[BLACK, WHITE]).interior_style(Interior::Pattern);
        is_half_tone(pattern.pattern_size((0, 1e-9), (1e-9, 0)).rectangle((0, 0), (100, 100)));
    }

    fn a_hatch_finer_than_a_pixel_is_an_even_tone() {
        let hatch = page().hatch_style_definition(-1, true, [(1, 0), (0, 1)], 1e-9, &[(1, 1)]);
        let filled = hatch.interior_style(Interior::Hatch).hatch_index(-1);
        let image = drawn(filled.rectangle((-9, -9), (109, 109)));
        assert!(centre(&image) < 255);
        assert!(image.to_rgba().chunks(4).all(|pixel| pixel[1] == centre(&image)));
    }

    fn only_the_visible_part_of_a_vast_shape_is_worked_on() {
        for size in [1e6, 1e12] {
            let dashed = || page().line_type(2).line_width(4);
            for cgm in [
                dashed().polyline(&[(-size, 50.0), (size, 50.0)]),
                dashed().circular_arc_centre((50.0, 50.0 - size), (1, 0), (-1, 0), size),
                page().interior_style(Interior::Hatch).circle((0, 0), size),
                page().line_width(size).line_cap(3, 3).polyline(&[(0, 0), (1, 1)]),
                page().marker_size(size).marker_type(2).polymarker(&[(50, 50)]),
            ] {
                assert!(drawn(cgm).to_rgba().iter().any(|&value| value < 128));
            }
        }
    }

    fn coordinates_at_the_end_of_the_range_spare_the_rest() {
        for far in [1e30, 1e154, 1e300, f64::MAX, f64::INFINITY, f64::NAN] {
            let wild = page()
                .line_type(3)
                .polyline(&[(-far, -far), (far, far), (0.0, far)])
                .polybezier(&[(0.0, 0.0), (far, 0.0), (-far, far), (9.0, 9.0)])
                .elliptical_arc((0, 0), (far, 1), (1, far), (1, 0), (0, -1))
                .restricted_text((far, far), (0, 0), "far")
                .cell_array([(-far, far), (far, -far), (far, far)], 1, &[WHITE, BLACK]);
            assert_eq!(centre(&drawn(wild.solid(RED).circle((50, 50), 9))), 0);
        }
    }

    fn segments_that_copy_segments_are_refused() {
        let first = page().begin_segment(0).polyline(&[(0, 0), (9, 9)]).end_segment();
        let doubling = first.each(1..60, |cgm, name| {
            let copy = |cgm: Cgm| cgm.copy_segment(name - 1, [1, 0, 0, 1, 1, 0], false);
            cgm.begin_segment(name).with(copy).with(copy).end_segment()
        });
        is_refused(doubling, Limit::SegmentCopies);
    }

    fn a_segment_that_copies_itself_ends() {
        let segment = page().begin_segment(1).solid(RED).circle((50, 50), 9);
        let copy = |cgm: Cgm| cgm.copy_segment(1, [1, 0, 0, 1, 0, 0], false);
        assert_eq!(centre(&drawn(segment.with(copy).end_segment().with(copy))), 0);
    }

    fn a_spline_of_high_order_is_refused() {
        let knots: Vec<_> = (0..20_000).collect();
        is_refused(page().nubs(10_000, &[(1, 2); 10_000], &knots, (0, 20_000)), Limit::SplineOrder);
    }

    fn splines_that_would_take_minutes_are_refused() {
        let knots: Vec<_> = (0..50_032).collect();
        let points: Vec<_> = (0..50_000).map(|it| (it * 31 % 97, it % 89)).collect();
        is_refused(page().nubs(32, &points, &knots, (0, 50_032)), Limit::Detail);
    }

    fn curves_that_would_take_gigabytes_as_lines_are_refused() {
        let loops: Vec<_> = (0..300_001).map(|it| [(0, 0), (30_000, 50), (50, 30_000)][it % 3]).collect();
        is_refused(page().polybezier(&loops), Limit::Detail);
    }

    fn a_figure_of_vast_arcs_is_refused() {
        let arc = |cgm: Cgm, _| cgm.circular_arc_centre((0, 0), (1, 0), (1, 0), 1e20);
        is_refused(page().begin_figure().each(0..50_000, arc).end_figure(), Limit::Detail);
    }

    fn a_long_line_type_on_many_lines_is_refused() {
        let dashed = page().line_type_definition(-1, 5, &[1; 100_000]).line_type(-1);
        is_refused(dashed.each(0..200_000, |cgm, _| cgm.polyline(&[(0, 0), (1, 1)])), Limit::Detail);
    }

    fn a_gradient_of_endless_stages_is_thinned_out() {
        let stages: Vec<_> = (1..=60_000).map(|it| f64::from(it) / 6e4).collect();
        let greys: Vec<_> = (0..=60_000).map(|it| [(it * 255 / 60_000) as u8; 3]).collect();
        let ramp = page().interpolated_interior(1, &[(100, 0)], &stages, &greys);
        let image = drawn(ramp.interior_style(Interior::Interpolated).rectangle((0, 0), (100, 100)));
        assert!(centre(&image).abs_diff(128) <= 2);
        assert_eq!(image.warnings()[0].kind(), WarningKind::Unsupported);
    }

    fn deep_nesting_is_refused() {
        let nested = page().each(0..100_000, |cgm, _| cgm.begin_structure("a", "grobject"));
        is_refused(nested, Limit::Nesting);
        let xml = format!("<webcgmConfig>{}{}</webcgmConfig>", "<a>".repeat(99_999), "</a>".repeat(99_999));
        let error = Aci::parse(xml.as_bytes()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded(Limit::Nesting));
    }

    fn an_intricate_clip_is_refused() {
        let comb: Vec<_> = (0..150_000).map(|it| (f64::from(it) / 1500.0, it % 2 * 90)).collect();
        let region = page().begin_protection_region(1).polygon(&comb).end_protection_region();
        is_refused(region.protection_region_indicator(1, 2).circle((9, 9), 9), Limit::ClipSegments);
    }

    fn false_counts_allocate_nothing() {
        let most = || P::Integer(i32::MAX);
        let record = P::String([&[0, 16][..], &i32::MAX.to_be_bytes()].concat());
        let cgm = page()
            .element(4, 24, [most(), most()])
            .element(4, 10, [most(), most()])
            .element(5, 32, [P::Index(1), most(), most(), P::Integer(8)])
            .grobject("a", |cgm| cgm.attribute("region", record));
        let bytes = cgm.finish();
        match open(&bytes, &Limits::new()) {
            Ok(document) => assert!(document.metafile().warnings().len() >= 4),
            Err(error) => assert_eq!(error.kind(), ErrorKind::LimitExceeded(Limit::RasterCells)),
        }
    }

    fn a_list_without_end_is_skipped() {
        // Each zero is an empty font name, which would take many times its one byte.
        let bytes = page().descriptor(1, 13, [P::Bytes(vec![0; 40 << 20])]).finish();
        let document = open(&bytes, &Limits::new()).unwrap();
        let [warning] = document.metafile().warnings() else { panic!("{document:?}") };
        assert_eq!((warning.kind(), warning.element()), (WarningKind::BadElement, Some("FONT LIST")));
    }

    fn a_large_table_is_not_copied_for_each_change() {
        let table = page().colour_index_precision(16).indexed_colour().colour_table(0, &[RED; 60_000]);
        let changes = table.solid(1).each(0..20_000, |cgm, it| {
            cgm.colour_table(it + 2, &[WHITE]).save_primitive_context(it).circle((50, 50), 2)
        });
        assert_eq!(centre(&drawn(changes)), 0);
    }

    fn large_defaults_are_not_copied_for_each_picture() {
        let defaults = page().defaults(|cgm| cgm.colour_table(0, &[RED; 60_000]));
        let bytes = defaults.each(0..50_000, |cgm, _| cgm.next_bare_picture("")).finish();
        match open(&bytes, &Limits::new()) {
            Ok(document) => assert_eq!(document.pictures().len(), 50_001),
            Err(error) => assert_eq!(error.kind(), ErrorKind::LimitExceeded(Limit::Detail)),
        }
    }

    fn a_vast_sheet_at_its_true_size_is_refused() {
        let document = open(&Cgm::new(1e5, 1e5).finish(), &Limits::new()).unwrap();
        let error = document.render(&webcgm::RenderOptions::new().dpi(600.0)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded(Limit::OutputPixels));
    }

    fn a_gzip_bomb_is_refused_without_being_kept() {
        let bomb = [testkit::gzip(&page().finish(), 6), testkit::gzip(&vec![0; 1 << 20], 6).repeat(4000)].concat();
        let error = open(&bomb, &Limits::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded(Limit::InflatedBytes));
    }

    fn entities_that_expand_entities_are_refused() {
        let entity = |level| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(10));
        let entities: String = (1..10).map(entity).collect();
        let xml = format!("<!DOCTYPE webcgm [<!ENTITY e0 'ha'>{entities}]><webcgm id='&e9;'/>");
        let mut document = open(&page().finish(), &Limits::new()).unwrap();
        let error = document.apply_companion(xml.as_bytes()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded(Limit::XmlBytes));
    }
}
