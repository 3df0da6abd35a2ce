//! Pixels in memory.

use kurbo::Affine;

/// Premultiplied RGBA pixels, row by row from the top. There are `width * height` of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bitmap {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<[u8; 4]>,
}

impl Bitmap {
    /// The bitmap with at most `most` columns and rows, and at least one of each. Each new pixel is
    /// the mean of the old ones under it, weighted by the area that they share (a box filter).
    pub fn reduced(&self, most: [u32; 2]) -> Self {
        let (width, height) = (most[0].clamp(1, self.width), most[1].clamp(1, self.height));
        if (width, height) == (self.width, self.height) {
            return self.clone();
        }
        // Along one axis, the old pixels under a new one, each with its weight.
        let weights = |pixel: u32, new: u32, old: u32| {
            let ratio = f64::from(old) / f64::from(new);
            let (from, to) = (f64::from(pixel) * ratio, f64::from(pixel + 1) * ratio);
            let (end, scale) = (to as u32 + u32::from(f64::from(to as u32) < to), ratio.recip());
            (from as u32..end.min(old)).map(move |at| {
                let (left, right) = (f64::from(at), f64::from(at + 1));
                let shared =
                    if to < right { to } else { right } - if from > left { from } else { left };
                (at as usize, shared * scale)
            })
        };
        let pixel = |x: u32, y: u32| {
            let mut sum = [0.0; 4];
            let columns = weights(x, width, self.width);
            for (row, tall) in weights(y, height, self.height) {
                for (column, wide) in columns.clone() {
                    let old = self.pixels[row * self.width as usize + column];
                    for (sum, value) in sum.iter_mut().zip(old) {
                        *sum += f64::from(value) * (tall * wide);
                    }
                }
            }
            sum.map(|value| (value + 0.5) as u8)
        };
        let mut pixels = Vec::with_capacity(width as usize * height as usize);
        (0..height).for_each(|y| pixels.extend((0..width).map(|x| pixel(x, y))));
        Self { width, height, pixels }
    }

    /// From its pixels to device space, when it repeats and `tile` places the unit square that it
    /// fills. Where the place cannot matter or cannot be inverted, it is the identity.
    pub fn tiling_transform(&self, tile: Affine) -> Affine {
        let [x, y] = [self.width, self.height].map(|side| 1.0 / f64::from(side));
        let transform = tile * Affine::scale_non_uniform(x, y);
        let is_uniform = self.pixels.len() == 1 || !transform.inverse().is_finite();
        if is_uniform { Affine::IDENTITY } else { transform }
    }
}
