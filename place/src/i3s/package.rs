//! The scene layer package: a ZIP64 archive of stored files, with a hash table as its last.

use std::io::{self, Cursor, Seek, SeekFrom, Write};

use flate2::{Compression, write::GzEncoder};
use md5::{Digest, Md5};
use zip::{
    CompressionMethod, ZipWriter,
    write::{PreparedZipFile, SimpleFileOptions},
};

/// The bytes that are kept for each file until the archive's directory is written.
pub const ENTRY_BYTES: usize = 640;

/// A file of the package.
pub struct Resource {
    pub path: String,
    pub bytes: Vec<u8>,
}

impl Resource {
    /// The file `path.gz`.
    pub fn gzipped(path: &str, bytes: impl AsRef<[u8]>) -> io::Result<Self> {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(bytes.as_ref())?;
        Ok(Self { path: format!("{path}.gz"), bytes: encoder.finish()? })
    }
}

pub struct Package<'a> {
    archive: ZipWriter<Tail<'a>>,
    /// The MD5 of each path in lower case, as two little-endian halves, and the file's offset.
    table: Vec<[u64; 3]>,
    content: Md5,
}

impl<'a> Package<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        let archive = ZipWriter::new(Tail { out, start: 0, tail: Cursor::default() });
        Self { archive, table: Vec::new(), content: Md5::new() }
    }

    pub fn add(&mut self, Resource { path, bytes }: &Resource) -> io::Result<()> {
        let key = u128::from_le_bytes(Md5::digest(path.to_lowercase()).into());
        let offset = self.archive.get_ref().map_or(0, |tail| tail.start);
        self.table.push([key as u64, (key >> 64) as u64, offset]);
        self.content.update(bytes);
        self.store(path, bytes)
    }

    /// An id in the form of a UUID, which changes with the files so far. Viewers cache by it.
    pub fn version(&self) -> String {
        let hex = format!("{:032x}", u128::from_be_bytes(self.content.clone().finalize().into()));
        [0..8, 8..12, 12..16, 16..20, 20..32].map(|digits| &hex[digits]).join("-")
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.table.sort_unstable();
        let table: Vec<_> = self.table.iter().flatten().flat_map(|it| it.to_le_bytes()).collect();
        self.store("@specialIndexFileHASH128@", &table)?;
        // This makes the end of the archive ZIP64's, however small it is.
        self.archive.set_raw_zip64_extensible_data_sector(Box::default());
        self.archive.finish()?.flush()
    }

    fn store(&mut self, path: &str, bytes: &[u8]) -> io::Result<()> {
        let options = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored);
        self.archive.add_prepared_file(PreparedZipFile::from_data(path, options, bytes)?)?;
        self.archive.flush()
    }
}

/// A stream that can seek in what has not been flushed.
///
/// The hash table leads a reader to a file's own header, so that must have the file's size. The ZIP
/// writer puts it there only if it can seek.
struct Tail<'a> {
    out: &'a mut dyn Write,
    start: u64,
    tail: Cursor<Vec<u8>>,
}

impl Write for Tail<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.tail.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let tail = std::mem::take(&mut self.tail).into_inner();
        self.start += tail.len() as u64;
        self.out.write_all(&tail)
    }
}

impl Seek for Tail<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let to = match to {
            SeekFrom::Start(offset) => {
                SeekFrom::Start(offset.checked_sub(self.start).ok_or(io::ErrorKind::NotSeekable)?)
            }
            relative => relative,
        };
        Ok(self.start + self.tail.seek(to)?)
    }
}
