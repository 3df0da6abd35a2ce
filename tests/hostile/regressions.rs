//! The smallest form of each fault that fuzzing has found.

use testkit::{Cgm, Format, Interior, P, RED};
use webcgm::{Limits, WarningKind};

use crate::{open, options};

fn page() -> Cgm {
    Cgm::new(100, 100).real_vdc(Format::Float64).real_precision(Format::Float64)
}

/// Both back ends draw the file, and a red disc after what it has. Gives the warnings' kinds.
#[track_caller]
fn survives(cgm: Cgm) -> Vec<WarningKind> {
    let bytes = cgm.solid(RED).circle((50, 50), 9).finish();
    let document = open(&bytes, &Limits::new()).unwrap();
    document.render_svg(&options()).unwrap();
    #[cfg(feature = "pdf")]
    document.render_pdf(&options()).unwrap();
    let pixel = document.render(&options()).unwrap().pixel(50, 50);
    assert_eq!(pixel, Some(webcgm::Colour::rgb(255, 0, 0)));
    document.metafile().warnings().iter().map(|warning| warning.kind()).collect()
}

capped! {
    fn an_attribute_in_a_segment_does_not_reach_the_structure_around_it() {
        let cgm = page().grobject("a", |cgm| cgm.begin_segment(1).name("n").end_segment());
        assert_eq!(survives(cgm), [WarningKind::BadElement]);
    }

    fn a_stray_mode_before_the_defaults_does_not_become_one() {
        let text = "BEGMF 'm'; COLRMODE direct; BEGMFDEFAULTS; ENDMFDEFAULTS;
            BEGPIC 'p'; BEGPICBODY; LINECOLR 2; ENDPIC; ENDMF;";
        assert_eq!(webcgm::dump(text.as_bytes(), &Limits::new(), &mut Vec::new()).unwrap(), []);
    }

    fn a_missing_transparent_cell_colour_is_dumped_in_the_colour_mode() {
        let (bytes, mut text) = (page().element(3, 20, &[P::Enumerated(0)]).finish(), Vec::new());
        webcgm::dump(&bytes, &Limits::new(), &mut text).unwrap();
        assert_eq!(webcgm::dump(&text, &Limits::new(), Vec::new()).unwrap(), []);
    }

    fn a_triangular_interior_just_outside_the_view() {
        let shaded = page().interpolated_interior(3, &[(9, 0), (0, 9)], &[], &[RED; 3]);
        survives(shaded.interior_style(Interior::Interpolated).rectangle((102, 10), (110, 90)));
    }

    fn a_fragment_whose_term_is_only_a_byte_order_mark() {
        for text in ["%EF%BB%BF", "id(\u{feff})", "a.\u{feff}", "\u{feff}.a"] {
            let error = text.parse::<webcgm::fragment::Fragment>().unwrap_err();
            assert!(error.to_string().ends_with("a term is empty"), "{error}");
        }
    }

    fn a_text_path_of_any_size_and_place() {
        for (centre, power) in (-320..300).step_by(5).flat_map(|it| [(0.0, it), (30.0, it)]) {
            let (x, size) = (format!("{centre:.1}"), format!("1.0E{power}"));
            let text = format!(
                "BEGMF 'm'; VDCTYPE real; BEGPIC 'p'; VDCEXT (0,0) (100,100); BEGPICBODY;
                BEGCOMPOTEXTPATH; ARCCTRREV ({x},0) (1,3) (1,1.3) {size}; ENDCOMPOTEXTPATH;
                GENTEXTPATHMODE axis; TEXT (9,9) final 'a'; ENDPIC; ENDMF;"
            );
            let document = open(text.as_bytes(), &Limits::new()).unwrap();
            assert_eq!(document.metafile().warnings(), []);
            document.render(&options()).unwrap();
        }
    }

    fn a_vast_curve_under_a_vast_pen() {
        for line_type in [1, 2, 6] {
            let pen = page().line_type(line_type).line_width(1e20);
            survives(pen.polybezier(&[(0.0, 0.0), (1e20, 0.0), (0.0, 1e20), (9.0, 9.0)]));
        }
    }
}
