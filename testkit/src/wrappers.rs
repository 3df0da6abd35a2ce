//! Other formats with metafiles inside.

/// A MacBinary II file, with a resource fork after the data.
pub fn macbinary(name: &str, data: &[u8]) -> Vec<u8> {
    let resources = b"resource fork";
    let mut out = vec![0; 128];
    out[1] = name.len() as u8;
    out[2..][..name.len()].copy_from_slice(name.as_bytes());
    out[65..73].copy_from_slice(b"CGMm????");
    out[83..87].copy_from_slice(&(data.len() as u32).to_be_bytes());
    out[87..91].copy_from_slice(&(resources.len() as u32).to_be_bytes());
    out[122..124].fill(129);
    for fork in [data, resources] {
        out.extend(fork);
        out.resize(out.len().next_multiple_of(128), 0);
    }
    out
}

/// A CALS file whose header has records of `record` bytes in a block of `block`.
pub fn cals(record: usize, block: usize, data: &[u8]) -> Vec<u8> {
    let lines = ["srcdocid: TM 9", "dstdocid: TM 9", "figid: 4", "doccls: U", "notes: NONE"];
    let records: String = lines.iter().map(|line| format!("{line:record$}")).collect();
    [format!("{records:block$}").as_bytes(), data].concat()
}

/// NCAR's records of 1,440 bytes, each with at most `filled` bytes of `data`.
pub fn ncar(filled: usize, data: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    for (index, chunk) in data.chunks(filled).enumerate() {
        out.extend((chunk.len() as u16).to_be_bytes());
        out.extend([if index == 0 { 0x34 } else { 0x30 }, 0]);
        out.extend(chunk);
        out.resize(out.len().next_multiple_of(1440), 0);
    }
    out
}

/// An NITF or NSIF file.
#[derive(Clone, Debug, Default)]
pub struct Nitf<'a> {
    /// `NITF02.00`, `NITF02.10` or `NSIF01.00`.
    pub version: &'a str,
    /// Whether the security fields end in a downgrading event, as those of NITF 2.0 may.
    pub has_event: bool,
    /// The data of each image segment.
    pub images: &'a [&'a [u8]],
    /// The format, which is `C` for CGM, and the data of each graphic segment.
    pub graphics: &'a [(char, &'a [u8])],
}

impl Nitf<'_> {
    pub fn finish(&self) -> Vec<u8> {
        let security = match self.has_event {
            true => format!("{:161}999998{:40}", "U", "Never"),
            false => format!("{:167}", "U"),
        };
        let (mut lengths, mut segments) = (format!("{:03}", self.images.len()), Vec::new());
        for data in self.images {
            let subheader = format!("{:439}", "IM");
            lengths += &format!("{:06}{:010}", subheader.len(), data.len());
            segments.extend([subheader.as_bytes(), data].concat());
        }
        lengths += &format!("{:03}", self.graphics.len());
        for (format, data) in self.graphics {
            let subheader = format!("{:32}{security}0{format:0<58}", "SY");
            lengths += &format!("{:04}{:06}", subheader.len(), data.len());
            segments.extend([subheader.as_bytes(), data].concat());
        }
        // There are no labels, texts or extensions.
        lengths += &"0".repeat(22);
        let head = format!("{:119}{security}{:0<11}{:45}", self.version, "", "");
        let header_length = head.len() + 18 + lengths.len();
        let file_length = header_length + segments.len();
        [format!("{head}{file_length:012}{header_length:06}{lengths}").into_bytes(), segments]
            .concat()
    }
}
