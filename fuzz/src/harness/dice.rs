//! Turns a fuzzer's bytes into choices, most of them plausible and some of them extreme.

use arbitrary::Unstructured;

#[rustfmt::skip]
const EXTREME_REALS: [f64; 24] = [
    f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, f64::MIN, f64::MIN_POSITIVE, 5e-324,
    1e300, -1e154, 3.4e38, -1e19, 4_294_967_296.0, -2_147_483_649.0, 16_777_217.0, 1e6, -32_768.0,
    1e3, 1e-2, 1e-4, -1e-7, 1e-16, 1e-40, 1e-160, -0.0,
];
const EXTREME_INTEGERS: [i32; 8] = [i32::MIN, i32::MAX, -32_768, 65_536, 32_767, 4096, 255, 33];

pub struct Dice<'a>(Unstructured<'a>);

impl<'a> Dice<'a> {
    pub fn new(data: &'a [u8]) -> Self {
        Self(Unstructured::new(data))
    }

    pub fn is_spent(&self) -> bool {
        self.0.is_empty()
    }

    pub fn byte(&mut self) -> u8 {
        self.0.arbitrary().unwrap_or(0)
    }

    pub fn flag(&mut self) -> bool {
        self.byte() % 2 == 1
    }

    /// From 0 to one less than `end`.
    pub fn below(&mut self, end: usize) -> usize {
        usize::from(self.byte()) % end
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// Mostly from -2 to 6, where indexes have their meanings.
    pub fn integer(&mut self) -> i32 {
        match self.byte() {
            byte @ ..216 => i32::from(byte % 9) - 2,
            byte @ ..248 => i32::from(byte - 216),
            byte => EXTREME_INTEGERS[usize::from(byte - 248)],
        }
    }

    /// Mostly within a picture of 100 by 100, or near 1.
    pub fn real(&mut self) -> f64 {
        match self.byte() {
            byte @ ..140 => f64::from(byte) - 20.0,
            byte @ ..228 => f64::from(byte - 140) / 32.0 - 0.5,
            ..232 => self.0.arbitrary().unwrap_or(0.0),
            byte => EXTREME_REALS[usize::from(byte - 232)],
        }
    }

    pub fn point(&mut self) -> (f64, f64) {
        (self.real(), self.real())
    }

    pub fn times<T>(&mut self, count: usize, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| item(self)).collect()
    }

    /// Fewer than `end` items.
    pub fn list<T>(&mut self, end: usize, item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let count = self.below(end);
        self.times(count, item)
    }
}

/// Endless bytes that depend only on `seed` (the generator is Knuth's MMIX).
pub fn noise(seed: u64) -> impl Iterator<Item = u8> {
    let next = |it: &u64| {
        Some(it.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407))
    };
    std::iter::successors(Some(seed), next).skip(2).map(|state| (state >> 56) as u8)
}

/// Any bytes are a sequence of choices.
pub fn seeds() -> Vec<Vec<u8>> {
    (1..=64).map(|seed| noise(seed).take(12 * seed as usize).collect()).collect()
}
