//! The markers of a JPEG image (ITU-T T.81, annex B), as far as decoding a damaged or unusual one
//! needs them.

use std::borrow::Cow;

const START_OF_IMAGE: u8 = 0xD8;
pub(super) const END_OF_IMAGE: u8 = 0xD9;
const START_OF_SCAN: u8 = 0xDA;
const DEFINE_NUMBER_OF_LINES: u8 = 0xDC;
const DEFINE_RESTART_INTERVAL: u8 = 0xDD;

/// Each scan costs a pass over the image, however short it is. Baseline JPEG has at most 4.
const MOST_SCANS: usize = 64;

/// What the markers say of an image.
#[derive(Default)]
pub(super) struct Frame<'a> {
    /// The image without its end marker, and without a DNL segment, which the decoder refuses.
    pub stream: Cow<'a, [u8]>,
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
    unit: [usize; 2],
    /// The units between two restart markers, or 0 if there are none or the image has several scans.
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

impl<'a> Frame<'a> {
    /// `None` unless the data holds a DCT image of 8 bits.
    pub fn read(data: &'a [u8]) -> Option<Self> {
        let data = &data[markers(data, 0).find(|&(_, code)| code == START_OF_IMAGE)?.0..];
        let mut frame = Self::default();
        let mut next = 2;
        frame.scan_at = loop {
            let (at, code) = markers(data, next).next()?;
            let (&length, body) = data[at + 2..].split_first_chunk()?;
            match (code, body) {
                (START_OF_SCAN, _) => break at,
                (0xC0..=0xC2, &[8, h1, h0, w1, w0, components @ (1 | 3 | 4), ..])
                    if frame.width == 0 =>
                {
                    frame.height_at = at + 5;
                    frame.height = u16::from_be_bytes([h1, h0]);
                    frame.width = u16::from_be_bytes([w1, w0]);
                    frame.components = components;
                    frame.is_progressive = code == 0xC2;
                    frame.unit = unit(body.get(6..6 + 3 * usize::from(components))?);
                }
                (0xC0..=0xC3 | 0xC5..=0xCB | 0xCD..=0xCF, _) => return None,
                (DEFINE_RESTART_INTERVAL, &[high, low, ..]) => {
                    frame.restart_interval = u16::from_be_bytes([high, low]).into();
                }
                (0xE0, _) => frame.jfif |= body.starts_with(b"JFIF"),
                (0xEE, _) => frame.adobe |= body.starts_with(b"Adobe"),
                _ => {}
            }
            next = at + 2 + usize::from(u16::from_be_bytes(length));
        };
        frame.read_scans(data);
        (frame.width > 0).then_some(frame)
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
        self.stream = match lines_at {
            Some(at) => [&data[..at], data.get(at + 6..end).unwrap_or_default()].concat().into(),
            None => data[..end].into(),
        };
    }

    /// The stream up to the restart marker that follows its first `rows` rows. The decoder refuses
    /// restart markers beyond the rows that it is asked for.
    pub fn stream_for(&self, rows: u16) -> &[u8] {
        if self.restart_interval == 0 {
            return &self.stream;
        }
        let units = usize::from(self.width).div_ceil(self.unit[0])
            * usize::from(rows).div_ceil(self.unit[1]);
        let mut restarts =
            markers(&self.stream, self.scan_at).filter(|&(_, code)| is_restart(code));
        let last = restarts.nth(units.div_ceil(self.restart_interval).saturating_sub(1));
        &self.stream[..last.map_or(self.stream.len(), |(at, _)| at)]
    }
}

/// A unit has 8 cells for each of the greatest sampling factors, which share the second of a
/// component's three bytes. An image of one component is not interleaved, and has no use for them.
fn unit(components: &[u8]) -> [usize; 2] {
    let factors =
        components.chunks(3).map(|component| component[1]).filter(|_| components.len() > 3);
    [4, 0].map(|shift| {
        8 * usize::from(factors.clone().fold(1, |most, it| most.max(it >> shift & 15)))
    })
}
