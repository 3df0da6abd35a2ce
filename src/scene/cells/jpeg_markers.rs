//! The markers of a JPEG image (ITU-T T.81, annex B), as far as decoding a damaged or unusual one
//! needs them.

use std::borrow::Cow;

const START_OF_IMAGE: u8 = 0xD8;
pub(super) const END_OF_IMAGE: u8 = 0xD9;
const START_OF_SCAN: u8 = 0xDA;
const DEFINE_NUMBER_OF_LINES: u8 = 0xDC;
const DEFINE_RESTART_INTERVAL: u8 = 0xDD;

const DEFINE_HUFFMAN_TABLES: u8 = 0xC4;
const DEFINE_QUANTIZATION_TABLES: u8 = 0xDB;
const JFIF: u8 = 0xE0;
const ADOBE: u8 = 0xEE;

/// What an Adobe segment says of three components.
#[derive(Clone, Copy)]
pub(super) enum AdobeTransform {
    /// They are red, green and blue.
    None = 0,
    YCbCr = 1,
}

/// Each scan costs a pass over the image, however short it is. Baseline JPEG has at most 4.
const MOST_SCANS: usize = 64;

/// What the markers say of an image.
#[derive(Default)]
pub(super) struct Stream<'a> {
    /// The image without its end marker, and without a DNL segment, which the decoder refuses.
    pub bytes: Cow<'a, [u8]>,
    /// Where in the stream the height stands.
    pub height_at: usize,
    pub width: u16,
    /// From the frame header or a DNL segment. It is 0 if neither has it.
    pub height: u16,
    pub components: u8,
    pub is_progressive: bool,
    pub jfif: bool,
    pub adobe: bool,
    /// The width and the height of a minimum coded unit (MCU), in cells.
    mcu_size: [usize; 2],
    /// The MCUs between two restart markers, or 0 if there are none or the image has several scans.
    restart_interval: usize,
    /// Where in the stream the first scan starts.
    scan_at: usize,
}

/// The offset and the code of each marker. Bytes between segments are passed over, as are the
/// stuffed zeros and the fill bytes of a scan.
fn markers(data: &[u8], from: usize) -> impl Iterator<Item = (usize, u8)> {
    let pairs = (from..).zip(data.get(from..).unwrap_or_default().windows(2));
    pairs
        .filter(|(_, pair)| pair[0] == 0xFF && !matches!(pair[1], 0 | 0xFF))
        .map(|(at, pair)| (at, pair[1]))
}

fn is_restart(code: u8) -> bool {
    (0xD0..=0xD7).contains(&code)
}

impl<'a> Stream<'a> {
    /// `None` unless the data holds a DCT image of 8 bits.
    pub fn read(data: &'a [u8]) -> Option<Self> {
        let data = &data[markers(data, 0).find(|&(_, code)| code == START_OF_IMAGE)?.0..];
        let mut image = Self::default();
        let mut next = 2;
        image.scan_at = loop {
            let (at, code) = markers(data, next).next()?;
            let (&length, body) = data[at + 2..].split_first_chunk()?;
            match (code, body) {
                (START_OF_SCAN, _) => break at,
                // SOF0 to SOF2: the header of a baseline, extended or progressive frame.
                (0xC0..=0xC2, &[8, h1, h0, w1, w0, components @ (1 | 3 | 4), ..])
                    if image.width == 0 =>
                {
                    image.height_at = at + 5;
                    image.height = u16::from_be_bytes([h1, h0]);
                    image.width = u16::from_be_bytes([w1, w0]);
                    image.components = components;
                    image.is_progressive = code == 0xC2;
                    image.mcu_size = mcu_size(body.get(6..6 + 3 * usize::from(components))?);
                }
                // Any other frame header, a second one, or the reserved JPG marker.
                (0xC0..=0xC3 | 0xC5..=0xCB | 0xCD..=0xCF, _) => return None,
                (DEFINE_RESTART_INTERVAL, &[high, low, ..]) => {
                    image.restart_interval = u16::from_be_bytes([high, low]).into();
                }
                (JFIF, _) => image.jfif |= body.starts_with(b"JFIF"),
                (ADOBE, _) => image.adobe |= body.starts_with(b"Adobe"),
                _ => {}
            }
            next = at + 2 + usize::from(u16::from_be_bytes(length));
        };
        image.read_scans(data);
        (image.width > 0).then_some(image)
    }

    /// Keeps `data` up to the end of the image, or up to one scan too many.
    fn read_scans(&mut self, data: &'a [u8]) {
        let (mut scans, mut end, mut lines_at) = (0, data.len(), None);
        for (at, code) in markers(data, self.scan_at) {
            scans += usize::from(code == START_OF_SCAN);
            match (code, &data[at + 2..]) {
                _ if code == END_OF_IMAGE || scans > MOST_SCANS => {
                    end = at;
                    break;
                }
                (DEFINE_NUMBER_OF_LINES, &[0, 4, high, low, ..]) if lines_at.is_none() => {
                    (self.height, lines_at) = (u16::from_be_bytes([high, low]), Some(at));
                }
                _ => {}
            }
        }
        if scans > 1 {
            self.restart_interval = 0;
        }
        self.bytes = match lines_at {
            Some(at) => [&data[..at], data.get(at + 6..end).unwrap_or_default()].concat().into(),
            None => data[..end].into(),
        };
    }

    /// A complete file for other decoders, or `None` if a segment is cut short or the Huffman
    /// tables are left to be guessed. `transform` overrides what the markers say of the colours.
    ///
    /// Only the segments that decide the samples are kept. A browser would obey an Exif orientation
    /// or an ICC profile, which mean nothing in a tile.
    pub fn to_file(&self, transform: Option<AdobeTransform>) -> Option<Vec<u8>> {
        let mut file = Vec::with_capacity(self.bytes.len() + 32);
        file.extend([0xFF, START_OF_IMAGE]);
        if let Some(transform) = transform {
            // The length, the signature, version 100, two words of flags, and the transform.
            file.extend([0xFF, ADOBE, 0, 14]);
            file.extend(b"Adobe");
            file.extend([0, 100, 0, 0, 0, 0, transform as u8]);
        }
        let (mut next, mut has_tables) = (2, false);
        while let Some((at, code)) =
            markers(&self.bytes, next).next().filter(|&(at, _)| at < self.scan_at)
        {
            next = at + 2 + usize::from(u16::from_be_bytes(*self.bytes[at + 2..].first_chunk()?));
            let (segment, start) = (self.bytes.get(at..next)?, file.len());
            has_tables |= code == DEFINE_HUFFMAN_TABLES;
            match code {
                0xC0..=0xC2 => {
                    file.extend(segment);
                    // The height may have stood in a DNL segment.
                    file.get_mut(start + 5..start + 7)?.copy_from_slice(&self.height.to_be_bytes());
                }
                DEFINE_HUFFMAN_TABLES | DEFINE_QUANTIZATION_TABLES | DEFINE_RESTART_INTERVAL => {
                    file.extend(segment)
                }
                JFIF | ADOBE if transform.is_none() => file.extend(segment),
                _ => {}
            }
        }
        file.extend(self.bytes.get(self.scan_at..)?);
        file.extend([0xFF, END_OF_IMAGE]);
        has_tables.then_some(file)
    }

    /// The stream up to the restart marker that follows its first `rows` rows. The decoder refuses
    /// restart markers beyond the rows that it is asked for.
    pub fn bytes_for(&self, rows: u16) -> &[u8] {
        if self.restart_interval == 0 {
            return &self.bytes;
        }
        let mcus = usize::from(self.width).div_ceil(self.mcu_size[0])
            * usize::from(rows).div_ceil(self.mcu_size[1]);
        let mut restarts = markers(&self.bytes, self.scan_at).filter(|&(_, code)| is_restart(code));
        let last = restarts.nth(mcus.div_ceil(self.restart_interval).saturating_sub(1));
        &self.bytes[..last.map_or(self.bytes.len(), |(at, _)| at)]
    }
}

/// An MCU spans 8 cells times the greatest sampling factor along each axis. Each component has
/// three bytes in the frame header, and the second holds its horizontal factor above its vertical
/// one. An image of one component is not interleaved, so its MCU is one block whatever its factors.
fn mcu_size(components: &[u8]) -> [usize; 2] {
    let factors =
        components.chunks(3).map(|component| component[1]).filter(|_| components.len() > 3);
    [4, 0].map(|shift| {
        8 * usize::from(factors.clone().fold(1, |most, it| most.max(it >> shift & 15)))
    })
}
