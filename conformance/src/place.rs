//! Lays our picture where the reference has its own.
//!
//! The static tests' references hold the whole picture, though not always in the middle. Those of
//! the later pages are screen captures, cropped or with a margin, so their scale is sought too.
//! Either way the picture is only moved and scaled as a whole.

use std::ops::RangeInclusive;

use webcgm::{Document, RenderOptions};

use crate::{
    compare::{Comparison, Prepared},
    files,
    picture::{Picture, WHITE},
};

/// How far, in pixels, a fitted picture may stick out of its reference.
const OVERHANG: isize = 3;
/// Larger references are whole pictures, and searching their scale would be slow.
const LARGEST_SEARCHED: usize = 1000;

pub struct Placed {
    /// Our picture at the greatest size that fits in the reference.
    pub fitted: Picture,
    /// Our picture on a page like the reference.
    pub ours: Prepared,
    pub comparison: Comparison,
    pub warnings: String,
}

pub fn place(document: &Document, reference: &Prepared, captured: bool) -> Result<Placed, String> {
    let Picture { width, height, .. } = reference.picture;
    let render =
        |options: RenderOptions| document.render(&options).map_err(|error| error.to_string());
    let at_width = |width: usize| render(RenderOptions::new().width(width as u32));
    let mut image = at_width(width)?;
    if image.height() as usize > height {
        image = render(RenderOptions::new().height(height as u32))?;
    }
    let fitted = Picture::from_image(&image);
    let target = Profiles::of(&reference.picture);
    let freedom = if captured { width.max(height) as isize / 5 } else { OVERHANG };
    let lay = |picture: &Picture| {
        let mut page = Picture::filled(width, height, WHITE);
        page.paste(picture, Profiles::of(picture).align(&target, freedom).0);
        let ours = Prepared::new(page);
        (Comparison::new(&ours, reference), ours)
    };

    let (mut comparison, mut ours) = lay(&fitted);
    if !comparison.matches() {
        // The static references leave a margin of up to a pixel on each side.
        let mut other = fitted.width - 2.min(fitted.width - 1);
        if captured && width.max(height) <= LARGEST_SEARCHED {
            other = Profiles::of(&fitted).best_width(&target, freedom);
        }
        let second = lay(&Picture::from_image(&at_width(other)?));
        if second.0.matches() || second.0.total() < comparison.total() {
            (comparison, ours) = second;
        }
    }
    Ok(Placed { fitted, ours, comparison, warnings: files::join(image.warnings()) })
}

/// How much edge lies in each column, and in each row.
struct Profiles([Vec<f32>; 2]);

impl Profiles {
    fn of(picture: &Picture) -> Self {
        let mut profiles = [vec![0.0; picture.width], vec![0.0; picture.height]];
        let contrast =
            |a: [u8; 3], b: [u8; 3]| (0..3).map(|c| f32::from(a[c].abs_diff(b[c]))).sum::<f32>();
        // The rim is left out, for the frame that a reference may have.
        for y in 4..picture.height.saturating_sub(4) {
            for x in 4..picture.width.saturating_sub(4) {
                profiles[0][x] += contrast(picture.at(x, y), picture.at(x - 1, y));
                profiles[1][y] += contrast(picture.at(x, y), picture.at(x, y - 1));
            }
        }
        // The root keeps a few long lines from deciding alone.
        Self(profiles.map(|profile| profile.into_iter().map(f32::sqrt).collect()))
    }

    /// The offset at which these agree best with `target`, and their disagreement there.
    fn align(&self, target: &Self, freedom: isize) -> ([isize; 2], f32) {
        let [x, y] = [0, 1].map(|axis| {
            let spare = target.0[axis].len() as isize - self.0[axis].len() as isize;
            best_offset(
                &self.0[axis],
                &target.0[axis],
                spare.min(0) - freedom..=spare.max(0) + freedom,
            )
        });
        ([x.0, y.0], x.1 + y.1)
    }

    fn best_width(&self, target: &Self, freedom: isize) -> usize {
        let own = self.0[0].len();
        let misfit = |width: usize| {
            let scale = width as f32 / own as f32;
            let stretch = |profile: &Vec<f32>| {
                let at = |i: usize| profile[((i as f32 / scale) as usize).min(profile.len() - 1)];
                (0..(profile.len() as f32 * scale) as usize).map(|i| at(i) * scale.sqrt()).collect()
            };
            Self(self.0.each_ref().map(stretch)).align(target, freedom).1
        };
        let widths =
            (own * 3 / 4..=own * 4 / 3).step_by(2).map(|width| (width.max(1), misfit(width)));
        widths.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(own, |best| best.0)
    }
}

/// The offset with the least sum of squared differences. Of equals, that nearest the middle.
fn best_offset(own: &[f32], target: &[f32], offsets: RangeInclusive<isize>) -> (isize, f32) {
    let energy: f32 = own.iter().chain(target).map(|value| value * value).sum();
    let middle = (offsets.start() + offsets.end()) / 2;
    let misfit = |offset: isize| {
        let own = own.get((-offset).max(0) as usize..).unwrap_or_default();
        let target = target.get(offset.max(0) as usize..).unwrap_or_default();
        energy - 2.0 * own.iter().zip(target).map(|(a, b)| a * b).sum::<f32>()
    };
    let mut offsets: Vec<_> = offsets.collect();
    offsets.sort_by_key(|offset| offset.abs_diff(middle));
    let misfits = offsets.into_iter().map(|offset| (offset, misfit(offset)));
    misfits.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, energy))
}
