//! Changes a metafile's non-graphical strings from Latin-1 to UTF-8 (T.14.5).

use crate::cgm::element::{
    Bytes, Delimiter, Descriptor, Element, External, PictureDescriptor, Record, StringEncoding,
    UTF_8_SWITCH, Values,
};

/// A metafile whose id starts with this has all those strings in UTF-8.
const DECLARATION: &[u8] = b"\x1b%/I";

pub(crate) const REASON: &str = "Latin-1 cannot hold the text, so the file's strings become UTF-8";

/// Recodes the strings of `element`, and says whether any has changed.
pub(super) fn to_utf_8(element: &mut Element<'_>) -> bool {
    let has_changed = any_string(element, &mut |bytes| {
        let differs = !bytes.is_ascii();
        if differs {
            *bytes = StringEncoding::Latin1.decode(bytes).into();
        }
        differs
    });
    let Element::Delimiter(Delimiter::BeginMetafile(id)) = element else { return has_changed };
    *id = [DECLARATION, id].concat().into();
    true
}

/// Whether clear text has given `element` a string that Latin-1 cannot hold.
pub(super) fn is_needed_by(element: &mut Element<'_>) -> bool {
    any_string(element, &mut |bytes| bytes.starts_with(UTF_8_SWITCH))
}

type Test<'a> = dyn FnMut(&mut Vec<u8>) -> bool + 'a;

/// Calls `test` with each non-graphical string, and says whether it held for any.
#[inline]
fn any_string(element: &mut Element<'_>, test: &mut Test<'_>) -> bool {
    fn any<'a: 'b, 'b>(
        all: impl IntoIterator<Item = &'b mut Bytes<'a>>,
        test: &mut Test<'_>,
    ) -> bool {
        all.into_iter().fold(false, |any, string| test(string.to_mut()) | any)
    }
    match element {
        Element::Delimiter(Delimiter::BeginMetafile(text) | Delimiter::BeginPicture(text))
        | Element::Descriptor(Descriptor::MetafileDescription(text))
        | Element::External(External::Message { text, .. }) => any([text], test),
        Element::Delimiter(Delimiter::BeginStructure { id, kind, .. }) => any([id, kind], test),
        Element::Descriptor(Descriptor::FontList(names) | Descriptor::SymbolLibraryList(names)) => {
            any(names, test)
        }
        Element::Descriptor(Descriptor::FontProperties(properties)) => {
            properties.iter_mut().fold(false, |any, it| any_in_record(&mut it.value, test) | any)
        }
        Element::Descriptor(Descriptor::PictureDirectory { entries, .. }) => {
            any(entries.iter_mut().map(|entry| &mut entry.0), test)
        }
        Element::Picture(PictureDescriptor::StructureDirectory { entries, .. }) => {
            any(entries.iter_mut().map(|entry| &mut entry.0), test)
        }
        Element::StructureAttribute(attribute) => {
            any([&mut attribute.name], test) | any_in_record(&mut attribute.record, test)
        }
        _ => false,
    }
}

fn any_in_record(record: &mut Record, test: &mut Test<'_>) -> bool {
    record.iter_mut().fold(false, |any, member| match &mut member.values {
        Values::Strings(strings) => strings.iter_mut().fold(any, |any, it| test(it) | any),
        Values::Records(all) => all.iter_mut().fold(any, |any, it| any_in_record(it, test) | any),
        _ => any,
    })
}
