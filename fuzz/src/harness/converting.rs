//! Writing metafiles: decode(encode(x)) = x, and amendments leave the graphics alone.

use std::io::Cursor;

use webcgm::{
    Callouts, ConvertOptions, Document, Encoding, Metafile, Warning, WarningKind, dom::Attribute,
};

use super::files::{assert_printable, binary_seeds, clear_text_seeds, into_buffer};
use super::{budget, open};

fn convert(bytes: &[u8], encoding: Encoding) -> Option<(Vec<u8>, Vec<Warning>)> {
    let options = ConvertOptions::new().encoding(encoding);
    into_buffer(|out| webcgm::convert_stream(Cursor::new(bytes), &options, &budget(bytes), out))
}

/// The elements of a metafile, as the statements of its dump.
fn elements(bytes: &[u8]) -> Option<Vec<String>> {
    let (text, _) = into_buffer(|out| webcgm::dump_within(bytes, &budget(bytes), out))?;
    let text = String::from_utf8(text).expect("a dump is UTF-8");
    let is_directory = |line: &str| line.starts_with("PICDIR") || line.starts_with("APSDIR");
    let lines = text.lines().map(str::trim).take_while(|line| !is_directory(line));
    Some(lines.filter(|line| !line.starts_with('%')).map(String::from).collect())
}

/// Makes any input binary. Its elements must then come back from the encoder, which they reach
/// through clear text, unless a raster lacks cells. Offsets in a directory may change, so the
/// comparison ends there.
pub fn round_trip(bytes: &[u8]) {
    let _ = (|| {
        let (binary, _) = convert(bytes, Encoding::Binary)?;
        let (text, _) = convert(&binary, Encoding::Text)?;
        let shown = str::from_utf8(&text).expect("clear text is UTF-8");
        assert_printable(shown);
        let (again, warnings) = convert(&text, Encoding::Binary)?;
        assert!(warnings.iter().all(|it| it.kind() == WarningKind::DamagedRaster), "{warnings:?}");
        if warnings.is_empty() {
            assert_eq!(elements(&again)?, elements(&binary)?, "{shown}");
        }
        Some(())
    })();
    amend(bytes);
}

/// Writes callouts and a screentip. The file must then have the same text, and that screentip.
fn amend(bytes: &[u8]) -> Option<()> {
    let budget = budget(bytes);
    let metafile = Metafile::parse_within(bytes, &budget).ok()?;
    let metafile = metafile.with_callouts_within(&Callouts::new(), &budget).ok()?;
    let mut document = Document::within(&metafile, &budget);
    let (xml, _) = into_buffer(|out| document.write_companion(out))?;
    roxmltree::Document::parse(str::from_utf8(&xml).expect("it is UTF-8")).expect("it is XML");
    let tip = Attribute::Screentip(["é", "泵"][bytes.len() / 2 % 2].into());
    let is_own = |it: &webcgm::dom::Structure<'_>| !it.aps_id().starts_with("callout-");
    let first = document.picture().structures().find(is_own).map(|it| it.id());
    let is_set = first.is_some_and(|node| document.set_attribute(node, tip.clone()).is_ok());
    let expected =
        document.picture().structures().find(is_own).and_then(|it| it.attribute(tip.name()));
    let (amended, warnings) =
        into_buffer(|out| document.convert(bytes, &ConvertOptions::new(), out))?;
    let is_whole = warnings.iter().all(|it| it.message().contains("UTF-8"));
    let amended = open(&amended).filter(|_| is_whole)?;
    let (old, new) = (document.picture(), amended.picture());
    assert_eq!(old.text_count(), new.text_count());
    if is_set {
        assert_eq!(new.structures().find(is_own).and_then(|it| it.attribute(tip.name())), expected);
    }
    Some(())
}

pub fn seeds() -> Vec<Vec<u8>> {
    [binary_seeds(), clear_text_seeds(), super::modules::callout_seeds()[..1].to_vec()].concat()
}
