//! Each limit lets through what it allows, and refuses more by name.

use testkit::{Cgm, RED};
use webcgm::{Aci, ErrorKind, Limit, Limits, Result};

use crate::{open, options, render};

/// `work` succeeds when `limit` is `enough`, and is refused when it is `too_little`.
#[track_caller]
fn bounds<T>(limit: Limit, [too_little, enough]: [u64; 2], work: impl Fn(&Limits) -> Result<T>) {
    work(&Limits::new().with(limit, enough)).unwrap();
    let error = work(&Limits::new().with(limit, too_little)).map(drop).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded(limit));
    let advice = format!("over the {limit} limit of {too_little}; raise it with --limit {limit}=N");
    assert!(error.to_string().contains(&advice), "{error}");
    assert_eq!(limit.to_string().parse(), Ok(limit));
}

#[track_caller]
fn needs_exactly(limit: Limit, needed: usize, bytes: &[u8]) {
    bounds(limit, [needed as u64 - 1, needed as u64], |limits| render(bytes, limits));
}

fn page() -> Cgm {
    Cgm::new(100, 100)
}

#[test]
fn input_and_inflated_bytes() {
    let bytes = page().finish();
    needs_exactly(Limit::InputBytes, bytes.len(), &bytes);
    needs_exactly(Limit::InflatedBytes, bytes.len(), &testkit::gzip(&bytes, 6));
}

#[test]
fn elements_in_either_encoding() {
    needs_exactly(Limit::Elements, 7, &Cgm::bare().finish());
    needs_exactly(Limit::Elements, 5, b"BEGMF ''; BEGPIC ''; BEGPICBODY; ENDPIC; ENDMF;");
}

#[test]
fn nesting_of_structures_and_of_xml() {
    let nested = page().each(0..9, |cgm, it| cgm.begin_structure(&format!("a{it}"), "grnode"));
    needs_exactly(Limit::Nesting, 9, &nested.finish());
    let xml = b"<webcgmConfig><fontMap><defaultFont useFont='a'/></fontMap></webcgmConfig>";
    bounds(Limit::Nesting, [2, 3], |limits| Aci::parse_with(xml, limits));
}

#[test]
fn raster_cells() {
    let bytes = page().cell_array([(0, 9), (9, 0), (9, 9)], 3, &[RED; 12]).finish();
    needs_exactly(Limit::RasterCells, 12, &bytes);
    bounds(Limit::RasterCells, [11, 12], |limits| webcgm::dump(&bytes, limits, &mut Vec::new()));
}

#[test]
fn output() {
    needs_exactly(Limit::OutputPixels, 100 * 100, &page().finish());
    let bytes = page().each(0..99, |cgm, it| cgm.circle((it, it), 9)).finish();
    bounds(Limit::SvgBytes, [500, 1 << 20], |limits| open(&bytes, limits)?.render_svg(&options()));
    #[cfg(feature = "pdf")]
    bounds(Limit::PdfBytes, [500, 1 << 20], |limits| open(&bytes, limits)?.render_pdf(&options()));
}

#[test]
fn xml_bytes() {
    let (bytes, xml) = (page().finish(), format!("<webcgm>{:1000}</webcgm>", ""));
    let length = xml.len() as u64;
    bounds(Limit::XmlBytes, [length - 1, length], |limits| {
        open(&bytes, limits)?.apply_companion(xml.as_bytes())
    });
}

#[test]
fn spline_order() {
    let knots: Vec<_> = (0..12).collect();
    needs_exactly(Limit::SplineOrder, 6, &page().nubs(6, &[(1, 2); 6], &knots, (5, 6)).finish());
}

#[test]
fn segment_copies() {
    let segment = page().begin_segment(1).polyline(&[(0, 0), (9, 9)]).end_segment();
    let bytes = segment.each(0..100, |cgm, x| cgm.copy_segment(1, [1, 0, 0, 1, x, 0], false));
    let bytes = bytes.finish();
    bounds(Limit::SegmentCopies, [99, 10_000], |limits| render(&bytes, limits));
}

#[test]
fn clip_segments() {
    let comb: Vec<_> = (0..100).map(|x| (x, x % 2 * 90)).collect();
    let region = page().begin_protection_region(1).polygon(&comb).end_protection_region();
    let bytes = region.protection_region_indicator(1, 2).circle((50, 50), 40).finish();
    bounds(Limit::ClipSegments, [99, 200], |limits| render(&bytes, limits));
}

#[test]
fn detail() {
    let dashed = page().line_type_definition(-1, 10, &[1, 1]).line_type(-1);
    let bytes = dashed.each(0..100, |cgm, y| cgm.polyline(&[(0, y), (100, y)])).finish();
    bounds(Limit::Detail, [999, 10_000], |limits| render(&bytes, limits));
}

#[test]
fn overdraw() {
    // Each coat has a million pixels, and lets the one below show through.
    let coats = page().alpha(0.5).solid(RED).each(0..8, |cgm, _| cgm.rectangle((0, 0), (100, 100)));
    let bytes = coats.finish();
    bounds(Limit::Overdraw, [4, 40], |limits| open(&bytes, limits)?.render(&options().width(1000)));
}
