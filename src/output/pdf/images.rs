//! Images: JPEG and T.6 data as they are, and other pixels without loss.

use std::ops::Range;

use kurbo::{Affine, BezPath, Shape};
use pdf_writer::{Filter, Name, Ref, writers::ImageXObject};

use super::{
    content::Content,
    file::File,
    samples::{Layout, Rows, Survey},
    stream::Stream,
};
use crate::{
    base::{Bitmap, Colour, Result},
    output::pixels::Pixel,
    paint::backend::{FillRule, ImagePart, Samples},
};

pub(super) fn draw(part: ImagePart<'_>, content: &mut Content<'_>, file: &mut File) -> Result<()> {
    let ImagePart { transform, size, clip, samples } = part;
    let (image, layout) = match samples {
        Samples::Jpeg { file: jpeg, is_grey } => {
            let layout = if is_grey { Layout::Grey } else { Layout::Rgb };
            let add = |file: &mut File| {
                add(jpeg, size, &layout, file, |image| _ = image.filter(Filter::DctDecode))
            };
            (file.share(("jpeg", jpeg), add)?, layout)
        }
        Samples::Fax { code, is_byte_aligned, colours: [white, black] } => {
            // PDF decodes T.6's black to 0.
            let Some(layout) = Layout::bitonal([black, white]) else { return Ok(()) };
            let add = |file: &mut File| add_fax(code, is_byte_aligned, size, &layout, file);
            (file.share(("fax", code, is_byte_aligned, size, &layout), add)?, layout)
        }
        Samples::Rows(rows) => match add_rows(Rows { size, decode: rows }, content, file)? {
            Some(added) => added,
            None => return Ok(()),
        },
    };
    place(image, &layout, size, transform, clip.map(|it| transform * it.to_path(0.0)), content);
    Ok(())
}

/// Pixel (x, y) of `bitmap` covers the unit square at `transform * (x, y)`.
pub(super) fn draw_bitmap(
    bitmap: &Bitmap,
    transform: Affine,
    content: &mut Content<'_>,
    file: &mut File,
) -> Result<()> {
    let width = bitmap.width;
    let mut rows = |rows: Range<u32>| {
        let [start, end] = [rows.start, rows.end].map(|row| row as usize * width as usize);
        Ok(Bitmap { width, height: rows.len() as u32, pixels: bitmap.pixels[start..end].to_vec() })
    };
    let (size, samples) = ([width, bitmap.height], Samples::Rows(&mut rows));
    draw(ImagePart { transform, size, clip: None, samples }, content, file)
}

fn place(
    image: Ref,
    layout: &Layout,
    size: [u32; 2],
    transform: Affine,
    clip: Option<BezPath>,
    content: &mut Content<'_>,
) {
    match *layout {
        Layout::Stencil { colour: [red, green, blue, _], .. } => {
            content.set_fill_colour(Colour::rgb(red, green, blue));
        }
        _ => content.set_fill_alpha(255),
    }
    content.save();
    if let Some(clip) = clip {
        content.clip(clip.elements(), FillRule::NonZero);
    }
    // An image fills the unit square, with its first row at y = 1.
    let [width, height] = size.map(f64::from);
    content.placement(transform * Affine::new([width, 0.0, 0.0, -height, 0.0, height]), "cm");
    content.show(image);
    content.restore();
}

/// Adds an image whose `data` is coded as `describe` says.
fn add(
    data: &[u8],
    [width, height]: [u32; 2],
    layout: &Layout,
    file: &mut File,
    describe: impl FnOnce(&mut ImageXObject<'_>),
) -> Result<Ref> {
    /// A full palette, of which each byte may need an escape.
    const PALETTE: usize = 256 * 3 * 4;
    file.add(data.len() + PALETTE, |pdf, id| {
        let mut image = pdf.image_xobject(id, data);
        image.width(width as i32).height(height as i32).bits_per_component(layout.bits() as i32);
        match layout {
            Layout::Grey => image.color_space().device_gray(),
            Layout::Rgb => image.color_space().device_rgb(),
            Layout::Stencil { is_first_painted, .. } => {
                image.image_mask(true).decode(if *is_first_painted {
                    [0.0, 1.0]
                } else {
                    [1.0, 0.0]
                });
            }
            Layout::Indexed(colours) => write_palette(colours, &mut image),
        }
        describe(&mut image);
    })
}

/// Greys stay greys, so that a press prints them with black ink alone.
fn write_palette(colours: &[Pixel], image: &mut ImageXObject<'_>) {
    const BLACK: Pixel = [0, 0, 0, 255];
    const WHITE: Pixel = [255; 4];
    if let [BLACK, WHITE] | [WHITE, BLACK] = colours {
        image.decode(colours.iter().map(|colour| f32::from(colour[0] / 255)));
        return image.color_space().device_gray();
    }
    let is_grey = colours.iter().all(|[red, green, blue, _]| red == green && green == blue);
    let (base, channels): (&[u8], _) = if is_grey { (b"DeviceGray", 1) } else { (b"DeviceRGB", 3) };
    let table: Vec<u8> = colours.iter().flat_map(|colour| &colour[..channels]).copied().collect();
    image.color_space().indexed(Name(base), colours.len() as i32 - 1, &table);
}

fn add_fax(
    code: &[u8],
    is_byte_aligned: bool,
    size: [u32; 2],
    layout: &Layout,
    file: &mut File,
) -> Result<Ref> {
    add(code, size, layout, file, |image| {
        let mut parameters = image.filter(Filter::CcittFaxDecode).decode_parms();
        parameters.k(-1).columns(size[0] as i32).rows(size[1] as i32).end_of_block(false);
        if is_byte_aligned {
            parameters.encoded_byte_align(true);
        }
    })
}

/// Decodes the rows twice, first to find the narrowest layout. Gives `None` if none of them shows.
fn add_rows(
    mut rows: Rows<'_>,
    content: &Content<'_>,
    file: &mut File,
) -> Result<Option<(Ref, Layout)>> {
    let (size, budget) = (rows.size, content.stream.budget);
    let Some((layout, has_alpha)) = Survey::of(&mut rows, budget)?.narrowest() else {
        return Ok(None);
    };
    let (mut colours, mut alphas) = (content.stream.sibling(), content.stream.sibling());
    rows.for_each_strip(budget, |strip| {
        layout.write(strip, &mut colours);
        if has_alpha {
            Layout::write_alpha(strip, &mut alphas);
        }
        true
    })?;
    let mut add = |stream: Stream<'_>, layout: &Layout, mask: Option<Ref>| {
        let data = stream.finish_compressed()?;
        file.share(("image", &data.bytes, size, layout, mask), |file| {
            add(&data.bytes, size, layout, file, |image| {
                data.declare(image);
                layout.declare_predictor(size[0], image);
                if let Some(mask) = mask {
                    image.s_mask(mask);
                }
            })
        })
    };
    let mask = has_alpha.then(|| add(alphas, &Layout::Grey, None)).transpose()?;
    Ok(Some((add(colours, &layout, mask)?, layout)))
}
