//! An image in the forms that back ends want.

use kurbo::{Affine, Point};

use super::{EncodedImage, ImagePart};
use crate::base::{Bitmap, Result};

/// The part of an image that is in view. Nothing is decoded until a back end asks for a form.
pub(crate) trait ImageSource {
    /// Gives `each` the image resampled to the device's pixels, in strips from the top, each with
    /// its top left corner. A strip has a bounded size however large the image is.
    fn for_each_strip(&mut self, each: &mut dyn FnMut(&Bitmap, Point) -> Result<()>) -> Result<()>;

    /// The image at its own resolution, or averaged down to about `most_pixels`. Pixel (x, y)
    /// covers the unit square at `transform * (x, y)`. It is `None` if nothing is in view.
    fn decoded(&mut self, most_pixels: u64) -> Result<Option<(Bitmap, Affine)>>;

    /// The image as files that any reader of their format draws as we do, if it is stored so.
    fn encoded(&mut self) -> Result<Option<EncodedImage>>;

    /// Gives `each` the image in parts that do not overlap, at its own resolution or averaged down
    /// to about `most_pixels`. A part that is stored as JPEG or T.6 comes as it is stored.
    fn for_each_part(
        &mut self,
        most_pixels: u64,
        each: &mut dyn FnMut(ImagePart<'_>) -> Result<()>,
    ) -> Result<()>;
}
