//! Gzip streams in which a part of a metafile is repeated.

use crate::{Cgm, Format, gzip};

/// Just within the 256 MiB that the preset for untrusted files lets a stream inflate to.
const LONGEST: usize = 250 << 20;

/// The length of a partition, which holds a whole number of units of 1 to 6, 8, 10 or 12 bytes.
const PARTITION: usize = 32_760;

/// The text of the MESSAGE elements at which a metafile is cut.
const CUT: &str = "cut here.";

/// A page of 1,000 millimetres, on which a point takes four bytes.
pub fn page() -> Cgm {
    Cgm::new(1000, 1000).integer_vdc(16).integer_precision(32).real_precision(Format::Float32)
}

/// `count` times `unit`, or as many as fit, between `head` and `tail`.
pub fn joined(head: &[u8], unit: &[u8], count: usize, tail: &[u8]) -> Vec<u8> {
    let count = count.min(LONGEST / unit.len());
    let in_member = (1_usize << 20).div_ceil(unit.len());
    let members = gzip(&unit.repeat(in_member), 1).repeat(count / in_member);
    let rest = [&unit.repeat(count % in_member), tail].concat();
    [gzip(head, 1), members, gzip(&rest, 1)].concat()
}

/// The bytes of `head`, of what `middle` adds, and of what `tail` adds with the end of the file.
fn cut(head: Cgm, middle: impl FnOnce(Cgm) -> Cgm, tail: impl FnOnce(Cgm) -> Cgm) -> [Vec<u8>; 3] {
    let bytes = head.message(CUT).with(middle).message(CUT).with(tail).finish();
    let mut places = (0..bytes.len()).filter(|&at| bytes[at..].starts_with(CUT.as_bytes()));
    // A header, a flag and a length come before the text.
    let [first, second] = [(); 2].map(|()| places.next().expect("it has two cuts") - 5);
    let length = 5 + CUT.len();
    [&bytes[..first], &bytes[first + length..second], &bytes[second + length..]].map(Vec::from)
}

/// `head`, and then `count` times what `unit` adds.
pub fn repeated(head: Cgm, count: usize, unit: impl FnOnce(Cgm) -> Cgm) -> Vec<u8> {
    repeated_before(head, count, unit, |cgm| cgm)
}

pub fn repeated_before(
    head: Cgm,
    count: usize,
    unit: impl FnOnce(Cgm) -> Cgm,
    tail: impl FnOnce(Cgm) -> Cgm,
) -> Vec<u8> {
    let [head, unit, tail] = cut(head, unit, tail);
    joined(&head, &unit, count, &tail)
}

/// `head`, and then the one short element that `element` adds, with about `length` bytes of `unit`
/// after its parameters.
pub fn lengthened(
    head: Cgm,
    element: impl FnOnce(Cgm) -> Cgm,
    unit: &[u8],
    length: usize,
) -> Vec<u8> {
    let [head, element, tail] = cut(head, element, |cgm| cgm);
    let header = u16::from_be_bytes([element[0], element[1]]);
    let parameters = &element[if header & 31 == 31 { 4 } else { 2 }..];
    let continued = |length: usize| (0x8000 | length as u16).to_be_bytes();
    let head = [&head, &(header | 31).to_be_bytes()[..], &continued(parameters.len()), parameters];
    let partition = [&continued(PARTITION)[..], &unit.repeat(PARTITION / unit.len())].concat();
    joined(&head.concat(), &partition, length / PARTITION, &[&[0, 0], &tail[..]].concat())
}

/// The bytes of points on [`page`].
pub fn points(all: &[(u16, u16)]) -> Vec<u8> {
    all.iter().flat_map(|&(x, y)| [x, y]).flat_map(u16::to_be_bytes).collect()
}

/// Bytes that do not compress.
pub fn noise(length: usize) -> Vec<u8> {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(8632), next).map(|state| (state >> 56) as u8).take(length).collect()
}
