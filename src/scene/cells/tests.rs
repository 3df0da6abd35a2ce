//! What the public API cannot show: that the window asked for has no bearing on a pixel.

use std::{ops::Range, sync::Arc};

use kurbo::Affine;
use proptest::{prelude::*, test_runner::RngSeed};

use super::*;
use crate::{
    base::{Budget, Colour, Origin, Reservation, Warnings},
    cgm::{bits::Format, colour_list::List},
};

/// Three by three tiles of noise, cropped on every side.
fn noise(format: Format, count_bits: Option<u8>) -> Raster {
    let colours = (0..=255).map(|v: u8| Colour::rgba(v.wrapping_mul(90), v, !v, 255 - v / 2));
    let colouring = Colouring::Table(colours.collect());
    let tile = |seed: u32| {
        let data = (0..4000).map(|i: u32| ((i + seed).wrapping_mul(2_654_435_761) >> 24) as u8);
        let coding = Coding::List(List { format, count_bits, padding: 0, is_regular: false });
        Tile::new(Origin::default(), coding, colouring.clone(), data.collect())
    };
    let tiles = (0..9).map(tile).collect();
    let grid = Grid::new(3, [70, 20], [5, 3], tiles, Arc::default());
    Raster {
        origin: Origin::default(),
        width: 200,
        height: 50,
        placement: Affine::IDENTITY,
        grid: Arc::new(grid),
    }
}

/// The pixels of `part`, drawn as part of `window`.
fn draw(
    raster: &Raster,
    to_device: Affine,
    window: [Range<i32>; 2],
    part: &[Range<i32>; 2],
) -> Vec<[u8; 4]> {
    let (budget, planes) = (&Budget::default(), &mut Reservation::detached());
    let mut job = Job { budget, warnings: &mut Warnings::default(), planes };
    let drawn = resample(raster, to_device, window, &mut job).unwrap();
    let at = |x: i32, y: i32| {
        let drawn = drawn.as_ref()?;
        let x = u32::try_from(x - drawn.x).ok().filter(|&x| x < drawn.bitmap.width)?;
        let y = u32::try_from(y - drawn.y).ok()?;
        drawn.bitmap.pixels.get((y * drawn.bitmap.width + x) as usize).copied()
    };
    part[1]
        .clone()
        .flat_map(|y| part[0].clone().map(move |x| at(x, y).unwrap_or_default()))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_pixel_is_the_same_in_any_window(
        (bits, count_bits) in prop::sample::select(&[(1, None), (8, None), (4, Some(3))][..]),
        (x_zoom, y_zoom) in (-4.0..2.0_f64, -4.0..2.0_f64),
        degrees in prop::sample::select(&[0.0, 90.0, 180.0, 270.0, 31.0_f64][..]),
        (x, y) in (-20..10, -20..10),
    ) {
        let raster = noise(Format::new(bits, 1).unwrap(), count_bits);
        let to_device = Affine::rotate(degrees.to_radians())
            * Affine::scale_non_uniform(x_zoom.exp2(), y_zoom.exp2())
            * Affine::translate((-100.3, -24.6));
        let part = [x..x + 13, y..y + 11];
        let alone = draw(&raster, to_device, part.clone(), &part);
        prop_assert_eq!(alone, draw(&raster, to_device, [-40..40, -40..40], &part));
    }
}
