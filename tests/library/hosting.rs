//! What the bindings share: options by name, formats, regions, and queries without a viewer.

use std::{
    sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    thread,
};

use webcgm::{
    Callouts, Colour, Document, ErrorKind, Format, Limit, Limits, Metafile, PixelBuffer,
    RenderOptions, Setup,
    dom::{Point, Rect},
    viewer::Viewer,
};

/// A picture of 200 by 100 mm, with a red square from (20, 30) to (40, 50) and a line at y = 80.
const FIGURE: &str = "BEGMF 'm'; MFVERSION 4; BEGPIC 'p'; SCALEMODE METRIC 1; COLRMODE DIRECT;
    LINEWIDTHMODE ABS; VDCEXT 0,0 200,100; BEGPICBODY;
    BEGAPS 'square' 'grobject' STLIST; BEGAPSBODY;
    INTSTYLE SOLID; FILLCOLR 255 0 0; RECT 20,30 40,50; ENDAPS;
    BEGAPS 'line' 'grobject' STLIST; BEGAPSBODY; LINEWIDTH 2; LINE 100,80 180,80; ENDAPS;
    ENDPIC; ENDMF;";
const RED: Colour = Colour::rgb(255, 0, 0);

fn figure() -> Document {
    Document::new(&Metafile::parse(FIGURE.as_bytes()).unwrap())
}

#[test]
fn a_region_is_the_whole_image_whatever_the_view() {
    let mut document = figure();
    document.set_view(Rect::new(150.0, 0.0, 160.0, 10.0));
    let options = RenderOptions::new().region(Rect::new(10.0, 30.0, 50.0, 50.0)).width(80);
    let image = document.render(&options.clone().crop(true)).unwrap();
    assert_eq!((image.width(), image.height()), (80, 40));
    assert_eq!(document.image_size(&options).unwrap(), (80, 40));
    let row: Vec<_> = [19, 20, 59, 60].map(|x| image.pixel(x, 20).unwrap()).into();
    assert_eq!(row, [Colour::WHITE, RED, RED, Colour::WHITE]);
    assert_eq!(image.view_matrix().apply(Point::new(20.0, 30.0)), Point::new(20.0, 40.0));

    let svg = document.render_svg(&RenderOptions::new().region(Rect::new(10.0, 30.0, 50.0, 50.0)));
    assert!(svg.unwrap().as_str().contains(r#"width="40mm" height="20mm""#));
}

#[test]
fn a_region_without_area_is_refused() {
    let huge = f64::MAX;
    for [xll, yll, xur, yur] in [
        [0.0, 0.0, 0.0, 5.0],
        [5.0, 5.0, 0.0, 0.0],
        [0.0, 0.0, f64::NAN, 5.0],
        [-huge, -huge, huge, huge],
    ] {
        let options = RenderOptions::new().region(Rect::new(xll, yll, xur, yur));
        for format in [Format::Png, Format::Svg] {
            let error = figure().encode(format, &options).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        }
    }
}

#[test]
fn an_image_is_copied_into_padded_rows() {
    let image = figure().render(&RenderOptions::new().width(150)).unwrap();
    let (row, stride) = (150 * 4, 150 * 4 + 7);
    let mut bytes = vec![9; stride * 75 + 100];
    image.copy_to(PixelBuffer::new(&mut bytes, 150, 75).stride(stride)).unwrap();
    for (padded, packed) in bytes.chunks(stride).zip(image.to_rgba().chunks(row)) {
        assert_eq!((&padded[..row], &padded[row..]), (packed, &[9; 7][..]));
    }
    assert_eq!(bytes[stride * 75..], [9; 100]);
    assert!(image.copy_to(PixelBuffer::new(&mut bytes, 149, 75)).is_err());
    assert!(image.copy_to(PixelBuffer::new(&mut bytes[..row], 150, 75)).is_err());
}

#[test]
fn options_and_limits_are_set_by_name() {
    let settings = [("width", "50"), ("height", "50.0"), ("background", "none"), ("crop", "0")];
    let set = |options: RenderOptions, (name, value)| options.with_setting(name, value);
    let options = settings.into_iter().try_fold(RenderOptions::new(), set).unwrap();
    let image = figure().render(&options).unwrap();
    assert_eq!((image.width(), image.height()), (50, 50));
    assert_eq!(image.pixel(0, 0), Some(Colour::TRANSPARENT));
    for wrong in [("width", "0"), ("width", "1.5"), ("width", "1e10"), ("quality", "101")]
        .into_iter()
        .chain([("crop", "yes"), ("dpi", "many"), ("compression", "9"), ("colour", "red")])
    {
        let error = set(RenderOptions::new(), wrong).unwrap_err();
        assert!(error.kind() == ErrorKind::InvalidArgument && error.message().contains(wrong.0));
    }

    let limits = Limits::new().with_settings(" nesting=5\nxml-bytes=2K").unwrap();
    assert_eq!((limits.get(Limit::Nesting), limits.get(Limit::XmlBytes)), (5, 2048));
    assert!(limits.with_settings("nesting").unwrap_err().message().contains("'nesting'"));
}

#[test]
#[cfg(all(feature = "jpeg", feature = "pdf", feature = "tiff"))]
fn a_format_gives_what_its_own_method_does() {
    let options = RenderOptions::new().width(100).background(Colour::TRANSPARENT);
    let (document, image) = (figure(), figure().render(&options).unwrap());
    let (coarse, bitonal) = (options.clone().quality(20), options.clone().bitonal(true));
    for (name, options, expected, warnings) in [
        ("png", &options, image.encode_png(), 0),
        ("TIF", &options, image.encode_tiff(), 0),
        ("tiff", &bitonal, image.encode_bitonal_tiff(), 1),
        ("jpg", &coarse, image.encode_jpeg(20), 1),
        ("pdf", &options, document.render_pdf(&options).map(webcgm::Pdf::into_bytes), 0),
    ] {
        let file = document.encode(name.parse().unwrap(), options).unwrap();
        assert_eq!((file.bytes, file.warnings.len()), (expected.unwrap(), warnings), "{name}");
    }
    assert!("gif".parse::<Format>().is_err());
}

#[test]
fn a_picture_is_picked_in_millimetres() {
    let document = figure();
    let pick = |x, y, tolerance| {
        let node = document.picture().pick(Point::new(x, y), tolerance)?;
        Some(document.node(node)?.as_structure()?.aps_id())
    };
    assert_eq!((pick(39.9, 40.0, 0.0), pick(40.1, 40.0, 0.0)), (Some("square"), None));
    // The line reaches from 79 to 81.
    assert_eq!((pick(140.0, 80.9, 0.0), pick(140.0, 81.1, 0.0)), (Some("line"), None));
    assert_eq!((pick(140.0, 82.9, 2.0), pick(140.0, 83.1, 2.0)), (Some("line"), None));
    assert_eq!((pick(f64::NAN, 40.0, 1.0), pick(30.0, 40.0, f64::NAN)), (None, Some("square")));
}

#[test]
fn a_setup_finds_callouts_that_need_no_viewer() {
    let bytes = include_bytes!("../../examples/s1000d/ICN-PUMP0-00002-001-01.CGM");
    let metafile = Metafile::parse(bytes).unwrap();
    let plain = Setup::new().open(metafile.clone()).unwrap();
    assert_eq!(plain.picture().hotspots().count(), 0);
    let document = Setup::new().callouts(Callouts::new()).open(metafile).unwrap();
    let three = document.picture().structures_by_name("3").next().unwrap();
    assert!(document.picture().hotspots().any(|it| it.id() == three.id()));
    assert_eq!(document.picture().pick(three.extent().unwrap().centre(), 0.0), Some(three.id()));
    assert_eq!(document.picture().search("3"), Viewer::new(document.clone(), 1, 1).search("3"));
}

#[test]
fn the_calling_thread_can_cancel_while_it_waits_for_another() {
    static OTHER_IS_HELD: AtomicBool = AtomicBool::new(false);
    static POLLS_SINCE: AtomicUsize = AtomicUsize::new(0);
    /// More polls than drawing the whole image takes.
    const ENOUGH: usize = 60;

    // A second thread stays in its first poll until the caller, with nothing left to do, cancels.
    let caller = thread::current().id();
    let test = move || {
        if thread::current().id() == caller {
            return OTHER_IS_HELD.load(SeqCst) && POLLS_SINCE.fetch_add(1, SeqCst) >= ENOUGH;
        }
        OTHER_IS_HELD.store(true, SeqCst);
        while POLLS_SINCE.load(SeqCst) <= ENOUGH {
            thread::yield_now();
        }
        false
    };
    let options = RenderOptions::new().width(1600).threads(2).cancel_when(test);
    let outcome = figure().encode(Format::Png, &options).map(drop).map_err(|it| it.kind());
    // On a busy machine the second thread may find no work.
    assert_eq!(
        outcome,
        if OTHER_IS_HELD.load(SeqCst) { Err(ErrorKind::Cancelled) } else { Ok(()) }
    );
}
