//! Files that are longer than the window that they are read through, which has 4 MiB.

use std::io::{self, BufWriter, Cursor, Read, Seek, SeekFrom, Write};

use testkit::{Cgm, Format, gzip};
use webcgm::{Budget, ConvertOptions, Encoding, ErrorKind, Limit, Limits, Location};

use super::{Converted, binary, convert, text};

/// `cgm` with so many mebibytes of lines.
fn lines(cgm: Cgm, mebibytes: i32) -> Cgm {
    let points = |line| (0..255).map(|it| (it, line % 30_000)).collect::<Vec<_>>();
    cgm.each(0..mebibytes << 10, |cgm, line| cgm.polyline(&points(line)))
}

/// An input, and how many bytes have been read from it.
struct Counted<'a>(Cursor<&'a [u8]>, usize);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|length| self.1 += length)
    }
}

impl Seek for Counted<'_> {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.0.seek(place)
    }
}

#[test]
fn memory_does_not_grow_with_the_file() {
    let coded = lines(Cgm::bare(), 12).finish();
    let spelled = text(&coded).clean();
    assert!(spelled.len() > 24 << 20);
    for input in [&coded, &spelled, &gzip(&coded, 1)] {
        let budget = Budget::new(&Limits::new().with(Limit::MemoryBytes, 6 << 20));
        let options = ConvertOptions::new();
        let streamed =
            Converted::by(|out| webcgm::convert_stream(Cursor::new(input), &options, &budget, out));
        assert!(streamed.clean() == coded);
    }
}

/// Clear text that gives 5 MiB of binary, with `last` at the end of its picture.
fn long_text(last: &str) -> String {
    let spelled = String::from_utf8(text(lines(Cgm::bare(), 5).finish()).clean()).unwrap();
    let body = &spelled[spelled.find("BEGPIC ").unwrap()..spelled.find("ENDPIC").unwrap()];
    format!("BEGMF 'metafile'; MFVERSION 1; MFELEMLIST 'DRAWINGPLUS'; {body} {last} ENDPIC; ENDMF;")
}

/// What `convert_restartable` writes, how often it has read `source`, and how often it has cleared.
fn restartable(source: &[u8], options: &ConvertOptions) -> (Vec<u8>, usize, usize) {
    let (mut input, mut clearings) = (Counted(Cursor::new(source), 0), 0);
    let converted = Converted::by(|out| {
        let clear = |out: &mut BufWriter<&mut Vec<u8>>| {
            clearings += 1;
            out.get_mut().clear();
            Ok(())
        };
        let out = BufWriter::with_capacity(1 << 20, out);
        webcgm::convert_restartable(&mut input, options, &Budget::default(), out, clear)
    });
    (converted.clean(), input.1 / source.len(), clearings)
}

#[test]
fn values_at_the_end_of_long_text_raise_the_precisions_in_one_survey() {
    let source = long_text("LINEWIDTH 0.1; LINECOLR 300; LINE 0,0 70000,5;");
    let expected = Cgm::bare().real_precision(Format::Float32).colour_index_precision(16);
    let expected = lines(expected.defaults(|it| it.vdc_integer_precision(32)), 5);
    let expected = expected.line_width(0.1).line_colour(300).polyline(&[(0, 0), (70_000, 5)]);
    let expected = expected.finish();
    let mut input = Counted(Cursor::new(source.as_bytes()), 0);
    let (options, budget) = (ConvertOptions::new(), Budget::default());
    let coded = Converted::by(|out| webcgm::convert_stream(&mut input, &options, &budget, out));
    assert!(coded.clean() == expected);
    // It is read to see whether it is UTF-8, to survey it, and to write it.
    assert!(input.1 < 4 * source.len());

    assert!(restartable(source.as_bytes(), &options) == (expected.clone(), 3, 1));
    let (packed, _, clearings) = restartable(source.as_bytes(), &options.gzip(true));
    assert!(packed.starts_with(&[0x1f, 0x8b]) && clearings == 1);
    assert!(binary(packed).clean() == expected);
}

#[test]
fn long_text_needs_no_survey_if_the_output_can_be_cleared() {
    let expected = lines(Cgm::bare(), 5).finish();
    // It is read to see whether it is UTF-8, and to write it.
    assert!(restartable(long_text("").as_bytes(), &ConvertOptions::new()) == (expected, 2, 0));
}

#[test]
fn an_output_that_cannot_be_cleared_after_all_is_an_error() {
    let (source, options) = (long_text("LINE 0,0 70000,5;"), ConvertOptions::new());
    let (input, clear) = (Cursor::new(source), |_: &mut _| Err(io::Error::other("it is sealed")));
    let outcome =
        webcgm::convert_restartable(input, &options, &Budget::default(), io::sink(), clear);
    let error = outcome.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
    assert_eq!(std::error::Error::source(&error).unwrap().to_string(), "it is sealed");
}

#[test]
fn elements_longer_than_the_window_are_framed_rightly() {
    let cgm = Cgm::bare().raw(7, 2, &vec![0; 9 << 20]).line_type(2).raw(7, 2, &vec![0; 5 << 20]);
    let sound = cgm.clone().finish();
    assert!(binary(&sound).clean() == sound);
    let padded = cgm.clone().padding_each_partition(true).finish();
    assert!(binary(padded).clean() == cgm.partitioned(32_760).finish());
}

#[test]
fn metafiles_follow_each_other_across_windows() {
    let (long, short) = (lines(Cgm::bare(), 2).finish(), Cgm::new(9, 9).finish());
    let joined =
        [&text(&long).clean()[..], &text(&short).clean(), &long, &short, &[0; 5 << 20]].concat();
    assert!(binary(&joined).clean() == [&long[..], &short, &long, &short].concat());
    assert_eq!(convert(&joined, ConvertOptions::new().picture(3)).clean(), short);
}

#[test]
fn warnings_have_their_places_in_the_whole_file() {
    let filler = "MESSAGE noaction 'é;%/'; % '; %\n".repeat(200_000);
    let source =
        format!("BEGMF ''; BEGPIC ''; BEGPICBODY; LINE 0,0 9,9;\n{filler}  NOSUCH; ENDPIC; ENDMF;");
    let Converted { warnings, bytes } = text(source);
    let places: Vec<_> = warnings.iter().map(|warning| warning.location()).collect();
    assert_eq!(places, [Some(Location::Text { line: 200_002, column: 3 })]);
    assert_eq!(String::from_utf8(bytes).unwrap().matches("'é;%/';").count(), 200_000);

    let coded = lines(Cgm::bare(), 5).raw(4, 12, &[]).finish();
    assert_eq!(binary(&coded).warnings[0].location(), Some(Location::Byte(coded.len() - 6)));
}

#[test]
fn a_damaged_gzip_stream_is_a_warning_at_any_length() {
    let mut packed = gzip(&lines(Cgm::bare(), 5).finish(), 1);
    let check_sum = packed.len() - 8;
    packed[check_sum] ^= 1;
    binary(packed).warning(&["the gzip stream is damaged"]);
}

#[test]
fn limits_hold_for_a_stream() {
    let coded = lines(Cgm::bare(), 5).finish();
    for (input, limit) in [(&coded, Limit::InputBytes), (&gzip(&coded, 1), Limit::InflatedBytes)] {
        let budget = Budget::new(&Limits::new().with(limit, 5 << 20));
        let outcome =
            webcgm::convert_stream(Cursor::new(input), &ConvertOptions::new(), &budget, io::sink());
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::LimitExceeded(limit));
    }
}

#[test]
fn a_failed_write_is_the_source_of_the_error() {
    struct Full;
    impl Write for Full {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::StorageFull.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    for input in [Cgm::bare().finish(), lines(Cgm::bare(), 5).finish()] {
        for encoding in [Encoding::Binary, Encoding::Text] {
            let error = webcgm::convert(&input, &ConvertOptions::new().encoding(encoding), Full)
                .unwrap_err();
            let source =
                std::error::Error::source(&error).and_then(|it| it.downcast_ref::<io::Error>());
            assert_eq!(source.map(io::Error::kind), Some(io::ErrorKind::StorageFull));
        }
    }
}
