//! The size of a page, the figure's place on it, and documents of several pages.

use webcgm::{Budget, Colour, ErrorKind, Limit, Limits, PageSize, PdfBuilder, PdfPage};

use super::*;

/// 200 by 100 mm, with a line that is 2 mm wide along its diagonal.
fn wide() -> Document {
    document(Cgm::new(200, 100).line_width(2).polyline(&[(0, 0), (200, 100)]))
}

fn on(size: &str) -> RenderOptions {
    RenderOptions::new().page(size.parse().unwrap())
}

#[test]
fn the_page_has_the_true_size() {
    let read = pdf_with(&wide(), &RenderOptions::new());
    assert_at(read.paper(1), [0.0, 0.0, 200.0, 100.0]);
    assert_at(read.marks()[0].bounds, [0.0, 0.0, 200.0, 100.0]);
    assert!((read.marks()[0].width - 2.0).abs() < 0.001);
    assert_eq!(read.warnings, []);
}

#[test]
fn a_sheet_is_turned_to_suit_the_figure_which_is_fitted_within_the_margin() {
    for (options, paper, figure) in [
        (on("a4"), [297.0, 210.0], [10.0, 35.75, 287.0, 174.25]),
        (on("A4-Portrait"), [210.0, 297.0], [10.0, 101.0, 200.0, 196.0]),
        (on("letter").margin(0.0), [279.4, 215.9], [0.0, 38.1, 279.4, 177.8]),
        (on("2x4in").margin(5.4), [50.8, 101.6], [5.4, 40.8, 45.4, 60.8]),
        (RenderOptions::new().margin(5.0), [210.0, 110.0], [5.0, 5.0, 205.0, 105.0]),
    ] {
        let read = pdf_with(&wide(), &options);
        let line = &read.marks()[0];
        assert_at(read.paper(1), [0.0, 0.0, paper[0], paper[1]]);
        assert_at(line.bounds, figure);
        assert_at(line.clips[0], figure);
        assert!((line.width - line.bounds.width() / 100.0).abs() < 0.002);
    }
}

#[test]
fn a_size_in_pixels_is_taken_at_96_to_the_inch_or_at_the_given_resolution() {
    let options = RenderOptions::new().width(960);
    assert_at(pdf_with(&wide(), &options).paper(1), [0.0, 0.0, 254.0, 127.0]);
    let read = pdf_with(&wide(), &options.height(960).dpi(480.0));
    assert_at(read.paper(1), [0.0, 0.0, 50.8, 50.8]);
    assert_at(read.marks()[0].bounds, [0.0, 12.7, 50.8, 38.1]);
}

#[test]
fn thin_lines_are_raised_to_a_printable_floor() {
    let width = |own: f64, options: RenderOptions| {
        let line = page().real_vdc(testkit::Format::Float32).line_width(own);
        let width =
            pdf_with(&document(line.polyline(&[(0, 0), (9, 9)])), &options).marks()[0].width;
        (width * 1e3).round() / 1e3
    };
    assert_eq!([0.0, 0.02, 0.13].map(|own| width(own, RenderOptions::new())), [0.1, 0.1, 0.13]);
    assert_eq!(width(0.02, on("a0")), 0.164);
    assert_eq!(width(0.13, on("a6").margin(30.0)), 0.09);
    assert_eq!(width(0.02, RenderOptions::new().min_line_width_mm(0.25)), 0.25);
    assert_eq!(width(0.02, RenderOptions::new().min_line_width_mm(0.0)), 0.02);
    assert_eq!(width(0.0, RenderOptions::new().min_line_width_mm(0.0)), 0.1);
    assert_eq!(width(0.02, RenderOptions::new().min_line_width(8.0)), 0.5);
}

#[test]
fn a_page_beyond_the_limits_of_pdf_gets_a_larger_unit_or_another_size() {
    let read = pdf(Cgm::new(12_000, 300));
    assert_eq!(read.find(read.page(1), "UserUnit").unwrap().as_float().unwrap(), 3.0);
    assert_at(read.paper(1), [0.0, 0.0, 4000.0, 100.0]);
    let speck = pdf(page().scaling_mode(0.001));
    assert_at(speck.paper(1), [0.0, 0.0, 200.0, 200.0]);
    assert!(speck.warnings[0].message().contains("scaled to 200 mm"));
}

#[test]
fn a_fragment_shows_its_object_at_true_size_and_the_background_can_go() {
    let mut document = document(square(page(), "a", [30, 60], |it| it));
    document.navigate(&"id(a,zoom)".parse().unwrap());
    let read = pdf_with(&document, &RenderOptions::new().background(Colour::TRANSPARENT));
    assert_at(read.paper(1), [0.0, 0.0, 10.0, 10.0]);
    let [only] = &read.marks_on(1)[..] else { panic!("not one mark") };
    assert_at(only.bounds, [0.0, 0.0, 10.0, 10.0]);
}

#[test]
fn unusable_sizes_are_refused() {
    for text in ["", "a7", "a4-sideways", "10x", "1x100", "NaNxNaN", "1e9x5in"] {
        assert_eq!(text.parse::<PageSize>().unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
    let new = RenderOptions::new;
    for options in [
        on("a6").margin(60.0),
        new().margin(-1.0),
        new().margin(f64::NAN),
        new().page(PageSize::new(0.0, 10.0)),
        new().min_line_width_mm(f64::INFINITY),
        new().width(0),
    ] {
        assert_eq!(wide().render_pdf(&options).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
    assert_eq!(PdfBuilder::new().finish().unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn each_page_has_its_size_and_its_bookmark_and_a_failed_one_is_left_out() {
    let (mut builder, options) = (PdfBuilder::new(), RenderOptions::new());
    let titled = |title| PdfPage::new().bookmark(title);
    builder.add_page(&wide(), &options, &titled("Pümpe (1")).unwrap();
    builder.add_page(&wide(), &options.clone().cancel_when(|| true), &titled("Lost")).unwrap_err();
    builder.add_page(&document(page()), &options, &titled("Valve\u{1b}")).unwrap();
    let read = Read::new(&builder.finish().unwrap());
    assert_eq!(read.file.get_pages().len(), 2);
    assert_at(read.paper(2), [0.0, 0.0, 100.0, 100.0]);
    for (item, title, number) in [("First", "Pümpe (1", 1), ("First/Next", "Valve", 2)] {
        let item =
            read.find(read.catalogue(), &format!("Outlines/{item}")).unwrap().as_dict().unwrap();
        assert_eq!(text(item.get(b"Title").unwrap()), title);
        assert_eq!(read.destination(read.list(item, "Dest")), (number, None));
    }
}

#[test]
fn the_limit_on_bytes_holds_for_all_pages_together() {
    let budget = Budget::new(&Limits::new().with(Limit::PdfBytes, 5000));
    let mut builder = PdfBuilder::within(&budget);
    let mut added =
        (0..99).map(|_| builder.add_page(&wide(), &RenderOptions::new(), &PdfPage::new()));
    assert!(added.next().unwrap().is_ok());
    let error = added.find_map(Result::err).unwrap();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded(Limit::PdfBytes));
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let bytes = || {
        let metafile = Metafile::parse(include_bytes!("../../../examples/sample.cgm")).unwrap();
        Document::new(&metafile).render_pdf(&RenderOptions::new()).unwrap().into_bytes()
    };
    assert!(bytes() == bytes());
}
