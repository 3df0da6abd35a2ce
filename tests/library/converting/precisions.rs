//! The binary precisions that clear text gets.

use testkit::{Cgm, Format, P};

use super::{binary, findings, look_alike, text};

/// A metafile that is [`Cgm::bare`] but for these elements.
fn source(descriptor: &str, picture: &str, body: &str) -> Vec<u8> {
    let head = "BEGMF 'metafile'; MFVERSION 1; MFELEMLIST 'DRAWINGPLUS';";
    format!("{head} {descriptor} BEGPIC 'picture'; {picture} BEGPICBODY; {body} ENDPIC; ENDMF;")
        .into()
}

fn real_type() -> Cgm {
    Cgm::bare().descriptor(1, 3, [P::Enumerated(1)])
}

#[track_caller]
fn becomes(descriptor: &str, body: &str, expected: Cgm) {
    assert_eq!(binary(source(descriptor, "", body)).clean(), expected.finish());
}

#[test]
fn defaults_that_hold_every_value_stay_unsaid() {
    becomes(
        "",
        "LINEWIDTH 1.5; LINE 0,0 9,-9;",
        Cgm::bare().line_width(1.5).polyline(&[(0, 0), (9, -9)]),
    );
}

#[test]
fn a_range_gets_the_least_precision_that_the_profile_allows() {
    let ranges = "INTEGERPREC -99 99; INDEXPREC 0 127; COLRINDEXPREC 127; REALPREC -1000 1000 4;";
    let expected = Cgm::bare().integer_precision(16).index_precision(16).colour_index_precision(8);
    becomes(ranges, "", expected.real_precision(Format::Float32));
    becomes("INTEGERPREC -99999 99999;", "", Cgm::bare().integer_precision(32));
}

#[test]
fn integers_beyond_their_range_get_more_bits() {
    becomes("", "LINECOLR 300;", Cgm::bare().colour_index_precision(16).line_colour(300));
    becomes(
        "INDEXPREC -128 127;",
        "LINETYPE -200;",
        Cgm::bare().index_precision(16).line_type(-200),
    );
    let early = Cgm::bare().colour_index_precision(16).maximum_colour_index(999);
    becomes("MAXCOLRINDEX 999;", "", early);
    let wide = Cgm::bare().defaults(|it| it.vdc_integer_precision(32));
    becomes("", "LINE 0,0 40000,9;", wide.polyline(&[(0, 0), (40_000, 9)]));
}

#[test]
fn decimal_fractions_become_floats() {
    becomes("", "LINEWIDTH 0.1;", Cgm::bare().real_precision(Format::Float32).line_width(0.1));
    let floats = real_type().defaults(|it| it.vdc_real_precision(Format::Float32));
    becomes("VDCTYPE real;", "CIRCLE 0.1,0.2 12345.67;", floats.circle((0.1, 0.2), 12_345.67));
}

#[test]
fn digits_beyond_those_declared_are_rounded_with_a_warning() {
    let long = source("REALPREC -9 9 4;", "", "MITRELIMIT 1.23456789012;");
    let expected = Cgm::bare().real_precision(Format::Float32).mitre_limit(1.234_567_890_12);
    assert_eq!(binary(long).warning(&["MITRE LIMIT at line 1"]), expected.finish());
    let fixed = source("REALPREC -32768 32767 10;", "", "LINEWIDTH 0.35;");
    let expected = Cgm::bare().real_precision(Format::Fixed32).line_width(0.35);
    assert_eq!(binary(fixed).warning(&["is rounded"]), expected.finish());
}

#[test]
fn digits_that_are_declared_and_used_are_kept_in_64_bits() {
    let declared = |limit| source("REALPREC -9 9 15;", "", &format!("MITRELIMIT {limit};"));
    let expected =
        |format, limit: f64| Cgm::bare().real_precision(format).mitre_limit(limit).finish();
    assert_eq!(binary(declared(1.1)).clean(), expected(Format::Float32, 1.1));
    let long = 1.234_567_890_12;
    assert_eq!(binary(declared(long)).warning(&["64 bits"]), expected(Format::Float64, long));
}

#[test]
fn a_picture_far_from_the_origin_keeps_its_detail() {
    let extent = "VDCEXT 500000,4000000 500010,4000010;";
    let plan = source("VDCTYPE real;", extent, "LINE 500000.1,4000000.1 500009.3,4000007.9;");
    look_alike(&plan, &binary(&plan).warning(&["64 bits"]));
}

#[test]
fn fractions_in_integer_vdc_make_them_real_and_keep_the_default_extent() {
    let fractional = source("", "", "LINE 0,0 30000.5,20000.25;");
    let coded = binary(&fractional).clean();
    look_alike(&fractional, &coded);
    assert!(String::from_utf8(text(coded).clean()).unwrap().contains("(30000.5,20000.25)"));
}

#[test]
fn colours_keep_their_meaning_at_a_new_precision() {
    let body = "INTSTYLE solid; FILLCOLR 1000 500 0; RECT 0,0 9000,9000;";
    let thousand = source("COLRPREC 1000;", "COLRMODE direct;", body);
    let coded = binary(&thousand).clean();
    look_alike(&thousand, &coded);
    assert!(String::from_utf8(text(coded).clean()).unwrap().contains("0 0 0 1000 1000 1000;"));
}

#[test]
fn an_added_precision_joins_the_element_list() {
    let listed = "BEGMF 'm'; MFVERSION 1; MFELEMLIST 'LINEWIDTH'; BEGPIC 'p'; BEGPICBODY;
        LINEWIDTH 0.1; ENDPIC; ENDMF;";
    assert!(!findings(&binary(listed).clean()).iter().any(|it| it.contains("leaves out")));
}

#[test]
fn cells_are_packed_unless_runs_are_far_shorter() {
    let array = |size: &str, cells: &str| {
        source("", "", &format!("CELLARRAY 0,30000 30000,0 30000,30000 {size} 0 {cells};"))
    };
    let few = array("4 2", "(1 2) (3 4 5 6)");
    let corners = [(0, 30_000), (30_000, 0), (30_000, 30_000)];
    let vdc = corners.into_iter().flat_map(|(x, y)| [P::Integer(x), P::Integer(y)]);
    let rest =
        [4, 2, 0, 1].map(P::Integer).into_iter().chain([P::Bytes(vec![1, 2, 2, 2, 3, 4, 5, 6])]);
    let expected = Cgm::bare().element(4, 9, vdc.chain(rest).collect::<Vec<_>>());
    assert_eq!(binary(few).clean(), expected.finish());
    let many = array("30000 2", "(1 2) (3)");
    let coded = binary(&many).clean();
    assert!(coded.len() < 100);
    look_alike(&many, &coded);
}

#[test]
fn a_pattern_with_short_rows_is_spelled_out() {
    let body =
        "PATTABLE 1 4 2 0 (2) (3 4); PATSIZE 0 4000 4000 0; INTSTYLE pat; RECT 0,0 9000,9000;";
    let patterned = source("", "", body);
    look_alike(&patterned, &binary(&patterned).clean());
}

#[test]
fn what_no_precision_holds_is_skipped_with_a_warning() {
    let coded = binary(source("", "", "ESCAPE 45 '18 1 256'; LINETYPE 2;"));
    assert_eq!(coded.warning(&["ESCAPE at line 1"]), Cgm::bare().line_type(2).finish());
}

#[test]
fn cells_keep_their_colours_at_a_new_precision_too() {
    for body in [
        "CELLARRAY 0,0 9000,9000 9000,0 2 1 0 1000 0 0 0 500 0;",
        "PATTABLE 1 2 1 1000 1000 0 0 0 500 0; INTSTYLE pat; RECT 0,0 9000,9000;",
    ] {
        let thousand = source("COLRPREC 1000;", "COLRMODE direct;", body);
        look_alike(&thousand, &binary(&thousand).clean());
    }
    let mixed = source("COLRPREC 1000;", "COLRMODE direct;", "LINECOLR 999 0 0; FILLCOLR 9 9 9;");
    binary(mixed).warning(&["no component above 255"]);
}

#[test]
fn a_tiny_picture_keeps_its_extent() {
    let tiny = source("VDCTYPE real;", "VDCEXT 0,0 1E-50,1E-50;", "");
    let spelled = text(binary(tiny).warning(&["64 bits"])).clean();
    assert!(String::from_utf8(spelled).unwrap().contains("(1E-50,1E-50)"));
}

#[test]
fn a_cell_array_that_lacks_cells_gains_none_and_is_a_warning() {
    let short = source("", "", "CELLARRAY 0,9 9,0 9,9 4 2 0 1 2 3;");
    let spelled = text(binary(short).warning(&["too few cells"])).clean();
    assert!(String::from_utf8(spelled).unwrap().contains("(1 2 3;"));
    // At another padding, these runs would seem to fill four rows.
    let rows = source("", "", "CELLARRAY 0,9 9,0 9,9 9 4 0 (7) (60) (1);");
    let spelled = String::from_utf8(text(rows).clean()).unwrap();
    assert!(spelled.split_whitespace().collect::<String>().contains("(7)(60)(1);"));
}
