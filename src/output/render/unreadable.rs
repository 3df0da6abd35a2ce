//! Tells a picture that damage has emptied from one that is worth showing.

use super::{RenderOptions, draw};
use crate::{
    base::{Error, ErrorKind, Result, Warning, WarningKind},
    paint::{Extents, Scene},
    scene::{model::Metafile, overlay::Overlay},
};

/// The longer side, in pixels, of the image in which the ink is counted.
const SIDE: u32 = 400;

/// The share of those pixels that counts as next to nothing: about what a frame round the sheet and
/// a title take.
const NEXT_TO_NOTHING: f64 = 0.02;

/// Fails if something of the picture was lost and nothing is left, or if most of the file was lost
/// and next to nothing is left. `drawing` holds the warnings of the render that was asked for.
pub(super) fn check(
    metafile: &Metafile,
    scene: &Scene<'_>,
    drawing: &[Warning],
    options: &RenderOptions,
) -> Result<()> {
    let has_damaged_raster = drawing.iter().any(|it| it.kind() == WarningKind::DamagedRaster);
    if !scene.picture.has_loss && !has_damaged_raster {
        return Ok(());
    }
    // It is the file that is judged, not the view or the layers that the user has chosen.
    let overlay = Overlay::default();
    let scene = Scene { overlay: &overlay, extents: &Extents::default(), ..*scene };
    let image = draw(&scene, None, &options.survey(scene.picture.size, SIDE))?;
    let pixels = image.to_rgba();
    let pixels = pixels.as_chunks::<4>().0;
    let inked = pixels.iter().filter(|pixel| pixel[3] > 0).count();
    let is_mostly_lost = metafile.0.is_mostly_unreadable && scene.picture.has_loss;
    let what = match inked {
        0 => "nothing",
        _ if is_mostly_lost && (inked as f64) < NEXT_TO_NOTHING * pixels.len() as f64 => {
            "next to nothing"
        }
        _ => return Ok(()),
    };
    let cause = Warning::root_cause(metafile.warnings().iter().chain(drawing));
    let cause = cause.map(|cause| format!(": {cause}")).unwrap_or_default();
    Err(Error::new(ErrorKind::Malformed, format!("{what} of the picture can be read{cause}")))
}
