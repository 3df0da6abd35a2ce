//! Whole inputs as a user gives them: metafiles, fragments, companion and configuration files.

use std::sync::LazyLock;

use testkit::{BLUE, Cgm, Interior, P, RED, Strings};
use webcgm::{Aci, Document, Metafile, Warning, WarningKind, check, fragment};

use super::dice::{self, Dice};
use super::{budget, codecs, draw, drawing, open};

const LONGEST_OUTPUT: usize = 1 << 20;

/// A small drawing with every type and attribute of structure.
fn structured() -> Cgm {
    let part = |cgm: Cgm| {
        cgm.name("part")
            .screentip("Pump")
            .link("other.cgm#id(b,zoom)", "Other", "_blank")
            .view_context((0, 0), (60, 60))
            .region(3, &[(5, 5), (55, 5), (30, 60)])
            .interior_style(Interior::Hatch)
            .edged(BLUE, 1)
            .circle((30, 30), 20)
            .structure("node", "grnode", |cgm| cgm.line_type(2).polyline(&[(0, 0), (50, 70)]))
    };
    let label = |cgm: Cgm| {
        cgm.name("part").content("AB").restricted_text_not_final((30, 9), (60, 60), "A").structure(
            "c",
            "subpara",
            |cgm| cgm.interactivity("on").append_text("B"),
        )
    };
    Cgm::new(100, 100)
        .pattern_table(1, 2, &[RED, BLUE])
        .layer("top", "Top", |cgm| cgm.grobject("a", part).structure("b", "para", label))
        .layer("photo", "Photo", |cgm| {
            cgm.visibility("inherit").cell_array([(70, 30), (90, 10), (90, 30)], 1, &[RED, BLUE])
        })
}

/// The document for a job on `input`.
pub fn structured_document(input: &[u8]) -> Document {
    static METAFILE: LazyLock<Metafile> = LazyLock::new(|| {
        let bytes = structured().next_picture("second", 10, 10).finish();
        Metafile::parse(&bytes).expect("the drawing is sound")
    });
    Document::within(&METAFILE, &budget(input))
}

/// What `write` gives, with its warnings, unless it fails or gives too much.
pub fn into_buffer(
    write: impl FnOnce(&mut &mut [u8]) -> webcgm::Result<Vec<Warning>>,
) -> Option<(Vec<u8>, Vec<Warning>)> {
    let mut buffer = vec![0; LONGEST_OUTPUT];
    let mut rest = buffer.as_mut_slice();
    let warnings = write(&mut rest).ok()?;
    let length = LONGEST_OUTPUT - rest.len();
    buffer.truncate(length);
    buffer.shrink_to_fit();
    Some((buffer, warnings))
}

fn dump(bytes: &[u8]) -> Option<(Vec<u8>, Vec<Warning>)> {
    into_buffer(|out| webcgm::dump_within(bytes, &budget(bytes), out))
}

pub fn assert_printable(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
}

fn validate(bytes: &[u8]) {
    if let Ok(report) = check::validate_within(bytes, &budget(bytes)) {
        assert_printable(&report.to_string());
    }
}

/// Interprets, validates and dumps. Whatever the input, its dump must be sound clear text.
pub fn read(bytes: &[u8]) {
    if let Err(error) = Metafile::parse_within(bytes, &budget(bytes)) {
        assert_printable(&error.to_string());
    }
    validate(bytes);
    let Some((text, _)) = dump(bytes) else { return };
    let text = String::from_utf8(text).expect("a dump is UTF-8");
    assert_printable(&text);
    for warning in dump(text.as_bytes()).into_iter().flat_map(|again| again.1) {
        assert_eq!(warning.kind(), WarningKind::Truncated, "{warning} in\n{text}");
    }
}

pub fn render(bytes: &[u8]) {
    let Some(mut document) = open(bytes) else { return };
    for index in 0..document.metafile().picture_count().min(2) {
        document.select_picture(index);
        draw(&document, 48);
    }
}

pub fn binary_seeds() -> Vec<Vec<u8>> {
    let mut seeds = vec![
        structured().finish(),
        structured().strings(Strings::Utf16).integer_vdc(24).partitioned(9).finish(),
        Cgm::bare().line_width(90).polyline(&[(0, 0), (9000, 9000)]).text((9, 9), "A").finish(),
    ];
    seeds.extend(dice::seeds().iter().take(40).map(|it| drawing::metafile(&mut Dice::new(it))));
    seeds.extend(codecs::metafiles());
    seeds
}

pub fn clear_text_seeds() -> Vec<Vec<u8>> {
    let typed = "\u{feff}beg_mf \"a\"\"b\" / %note% BegPic 'p'; scalemode abstract; BEGPICBODY;\r\n\
        IncrLine (16#ff,-2#1) 1.5E+2 .5; ASF all bundled; GDP 1 (0,0) ''; PATTABLE 1 2 2 0 (1)(2 3);\
        MFELEMLIST 'drawingplus line'; APSATTR 'a' '1 1 \"6 1 2\"'; ENDPIC; ENDMF;";
    let dumps = binary_seeds().into_iter().filter_map(|seed| Some(dump(&seed)?.0));
    dumps.chain([typed.into()]).collect()
}

/// Takes the type of a character set, then its tail, a font's name and a string, divided by `|`.
/// The text must be printable, and the same in a dump.
pub fn characters(bytes: &[u8]) {
    let Some((&kind, rest)) = bytes.split_first() else { return };
    let mut fields = rest.splitn(3, |&byte| byte == b'|').map(|it| P::String(it.into()));
    let (Some(tail), Some(font), Some(string)) = (fields.next(), fields.next(), fields.next())
    else {
        return;
    };
    let sets = [P::Enumerated(0), P::Name("B".into()), P::Enumerated((kind % 5).into()), tail];
    let cgm = Cgm::bare().descriptor(1, 14, sets).descriptor(1, 13, [font]);
    let cgm = if kind & 8 == 0 {
        cgm.character_set_index(2)
    } else {
        cgm.alternate_character_set_index(2)
    };
    let binary = cgm.element(4, 4, [P::Vdc(0.0), P::Vdc(0.0), P::Enumerated(1), string]).finish();
    let text = |bytes: &[u8]| open(bytes).map(|it| it.picture().text().collect::<String>());
    let Some((first, (dumped, _))) = text(&binary).zip(dump(&binary)) else { return };
    assert_printable(&first);
    assert_eq!(text(&dumped), Some(first));
}

pub fn character_seeds() -> Vec<Vec<u8>> {
    let seeds: [&[u8]; 7] = [
        b"\x04SHIFT-JIS|Arial|A\x83\x7c",
        b"\x04WINDOWS-OEM|Symbol|a\xf8",
        b"\x04/L|Wingdings|\0A\xf0\xfc",
        b"\x024/2||F!\x1b(J\\\x1b$(D0!\x1b)I\x0e1\x0f",
        b"\x0bL|ZapfDingbats|4\xb6",
        b"\x01b||\x1b%G\xce\xa9\x1b%@\xa4\x1b-F\xd9",
        b"\x04PDF_CID||\xc3\xb6",
    ];
    seeds.map(Vec::from).into()
}

pub fn texts(seeds: &[&str]) -> Vec<Vec<u8>> {
    seeds.iter().map(|&seed| seed.into()).collect()
}

/// A fragment that parses must display as one that parses, and any IRI must make a URI.
pub fn fragment(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    assert!(fragment::to_uri(&text).is_ascii());
    let _ = fragment::resolve("http://example.org/art/a.cgm", &text);
    let Ok(parsed) = text.parse::<fragment::Fragment>() else { return };
    let mut document = structured_document(bytes);
    document.navigate(&parsed).iter().for_each(|warning| assert_printable(&warning.to_string()));
    let view = document.picture().view();
    assert!(view.width() > 0.0 && view.height() > 0.0);
    assert_eq!(parsed.to_string().parse().as_ref(), Ok(&parsed));
}

pub fn fragment_seeds() -> Vec<Vec<u8>> {
    texts(&[
        "pictseqno(2,_blank).id(a,zoom+addHighlight)",
        "#pictid(second).name(part, view_context)",
        "id(*,clearHighlight)",
        "picture.a",
        "xcf(../meta/a%20b.xml)",
        "name%28%E6%B3%B5%2Cmove%29",
    ])
}

pub fn companion(bytes: &[u8]) {
    validate(bytes);
    let mut document = structured_document(bytes);
    if document.apply_companion(bytes).is_ok() {
        document.picture().descendants().for_each(super::calls::inspect);
        draw(&document, 24);
    }
}

pub fn companion_seeds() -> Vec<Vec<u8>> {
    texts(&[
        r#"<!DOCTYPE webcgm SYSTEM "a" [<!ENTITY % x SYSTEM "x"> %x; <!-- c --><?p?>
<!ENTITY % webcgmAttEXT "xmlns:m CDATA #FIXED 'urn:m'"><!ENTITY % v "visibility (on|off) 'off'">
<!ENTITY % d "<!ENTITY t 'tip'><!ATTLIST para screentip CDATA '&t;'>">%d;
<!ATTLIST grobject m:n CDATA #IMPLIED %v;>]><webcgm><grobject apsid="a" m:n="1"/><para apsid="b"/></webcgm>"#,
        r##"<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE webcgm [<!ENTITY e "x&#65;"><!ENTITY f "&e;&e;">]>
<webcgm version="2.1" xmlns="http://www.cgmopen.org/schema/webcgm/" xmlns:m="urn:m"
 background-color="#102030" pictureVisibility="on" m:a="&f;"><m:b c="d">t<![CDATA[<]]><m:e/></m:b>
<layer apsid="top" layerdesc="d" visibility="inherit" raster-intensity="50%"/></webcgm>"##,
        r##"<webcgm><grobject apsid="a" region="'1 0 0 9 9' '4 0 0 1 1 2 2 3 0'" stroke-weight="2.5"
 viewcontext="0 0 5e1 50" stroke-type="4" stroke-offset="10%" interior-style="2" pattern-index="1"
 fill-offset="1 2" edge-visibility="on"><linkuri uri="#id(b)" desc="d" behavior="_top"/></grobject>
<bindByName apstargetname="part" text-size="300%" text-font="Courier" intensity="40%"/>
<bindById apsid="c" text-color="#ff0000" hatch-index="3" screentip="s"/></webcgm>"##,
    ])
}

pub fn configuration(bytes: &[u8]) {
    validate(bytes);
    if let Ok(aci) = Aci::parse_within(bytes, &budget(bytes)) {
        let mut document = structured_document(bytes);
        document.set_aci(aci);
        draw(&document, 24);
    }
}

pub fn configuration_seeds() -> Vec<Vec<u8>> {
    texts(&[
        r#"<webcgmConfig><fontMap><defaultFont useFont="serif"/><mapList forceSubstitution="yes"
 cgmFont="Hel_vetica" substitutionList="a, 'Times Roman', monospace"/></fontMap></webcgmConfig>"#,
        r#"<webcgmConfig><defaultAttributes><lineCap lineCapInd="3" lineDashInd="3"/>
<edgeCap edgeCapInd="4" edgeDashInd="2"/><lineJoin lineJoinInd="2"/><edgeJoin edgeJoinInd="3"/>
<mitreLimit limitVal="1.5"/><restrTextType restrType="6"/>
<lineEdgeTypeDef lineIndex="2" dashLength="3 1 0 1" repeatLength="4e0"/></defaultAttributes>
</webcgmConfig>"#,
    ])
}
