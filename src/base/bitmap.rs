//! Pixels in memory.

/// Premultiplied RGBA pixels, row by row from the top. There are `width * height` of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bitmap {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<[u8; 4]>,
}
