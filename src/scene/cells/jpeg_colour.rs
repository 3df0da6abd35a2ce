//! The colour models of a JPEG tile (6.18).
//!
//! A first component runs from black at 0 to white at 255, and colour differences have their zero
//! at 128, as in JFIF.

use super::colouring::Channels;

/// What the components of a JPEG tile are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JpegModel {
    /// Whatever the image's own markers imply.
    OfStream,
    Rgb,
    Rgba,
    /// CIELAB or CIELUV, which the tile's own colouring converts.
    Cie,
    Cmyk,
    /// Inks as an Adobe marker describes them, which the decoder undoes.
    AdobeCmyk,
    YCbCr,
    YCrCb,
    Yuv,
    Yiq,
    Yes,
    Adt,
}

impl JpegModel {
    /// Why the colours may be wrong, if they may.
    pub(super) fn doubt(self) -> Option<&'static str> {
        (self == Self::Adt).then_some("a JPEG image in the ADT colour model is drawn in grey")
    }

    /// Converts what the decoder gave for an image of several components, and says to what.
    pub(super) fn convert(self, samples: &mut [u8]) -> Channels {
        match self {
            Self::OfStream | Self::Rgb | Self::YCbCr | Self::Cie => {}
            Self::AdobeCmyk => return Channels::Cmyk,
            Self::Cmyk | Self::Rgba => {
                // The decoder inverts any four components.
                samples.iter_mut().for_each(|sample| *sample = !*sample);
                return if self == Self::Cmyk { Channels::Cmyk } else { Channels::Rgba };
            }
            Self::YCrCb => to_rgb(samples, [[1.402, 0.0], [-0.714_136, -0.344_136], [0.0, 1.772]]),
            Self::Yuv => to_rgb(samples, [[0.0, 1.139_83], [-0.394_65, -0.580_6], [2.032_11, 0.0]]),
            Self::Yiq => to_rgb(samples, [[0.956, 0.619], [-0.272, -0.647], [-1.106, 1.703]]),
            Self::Yes => to_rgb(samples, [[1.431, 0.126], [-0.569, 0.126], [0.431, -1.874]]),
            Self::Adt => to_rgb(samples, [[0.0; 2]; 3]),
        }
        Channels::Rgb
    }
}

/// Converts luma and two colour differences to RGB in place. Each of red, green and blue has a pair
/// `[a, b]` in `matrix`, and becomes `luma + a * (first - 128) + b * (second - 128)`.
fn to_rgb(samples: &mut [u8], matrix: [[f32; 2]; 3]) {
    for cell in samples.as_chunks_mut::<3>().0 {
        let [luma, first, second] = cell.map(f32::from);
        *cell =
            matrix.map(|[a, b]| (luma + a * (first - 128.0) + b * (second - 128.0) + 0.5) as u8);
    }
}
