//! PNG's row filters.

use wide::u8x16;

/// Each has its number in the format as its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Filter {
    /// Best for drawings, whose few colours it leaves as they are.
    None = 0,
    Sub = 1,
    Up = 2,
    /// Best for photographs and shading.
    Paeth = 4,
}

impl Filter {
    /// The filter that probably suits `lines`, whose pixels have `step` bytes. A line is a row
    /// after the number of its filter, and has `length` bytes.
    pub fn guess(lines: &[u8], length: usize, step: usize) -> Self {
        // Tones change in many small steps, and the edges of lines in a few large ones.
        let (mut small, mut large) = (0, 0);
        for row in lines.chunks(length).skip(1).step_by(16).map(|line| &line[1..]) {
            for (part, before) in row[step..].chunks(128).zip(row.chunks(128)) {
                let changes = part.iter().zip(before).map(|(a, b)| a.abs_diff(*b));
                let counts = changes.fold((0_u8, 0_u8), |(any, large), change| {
                    (any + u8::from(change > 0), large + u8::from(change > 12))
                });
                small += usize::from(counts.0 - counts.1);
                large += usize::from(counts.1);
            }
        }
        if small > 2 * large { Self::Paeth } else { Self::None }
    }

    /// Filters `lines`, which have no filter yet. `spare` is a buffer that may hold anything.
    pub fn apply(self, lines: &mut [u8], length: usize, step: usize, spare: &mut Vec<u8>) {
        // From the bottom up, so that the row above is still as it was.
        for start in (0..lines.len()).step_by(length).rev() {
            let (before, line) = lines[..start + length].split_at_mut(start);
            let (row, above) = (&line[1..], &before[before.len().saturating_sub(length - 1)..]);
            let filter = match self {
                // The row before is not at hand.
                Self::Up | Self::Paeth if above.is_empty() => Self::Sub,
                _ if !above.is_empty() && follows(row, above, step) => Self::Up,
                _ => self,
            };
            if filter != Self::None {
                spare.clear();
                filter.row(row, above, step, spare);
                line.copy_from_slice(spare);
            }
        }
    }

    fn row(self, row: &[u8], above: &[u8], step: usize, out: &mut Vec<u8>) {
        let difference = |(value, guess): (&u8, &u8)| value.wrapping_sub(*guess);
        out.push(self as u8);
        match self {
            Self::None => out.extend_from_slice(row),
            Self::Sub => {
                out.extend_from_slice(&row[..step]);
                out.extend(row[step..].iter().zip(row).map(difference));
            }
            Self::Up => out.extend(row.iter().zip(above).map(difference)),
            Self::Paeth => {
                out.extend(row[..step].iter().zip(above).map(difference));
                let all = row[step..].iter().zip(row).zip(above[step..].iter().zip(above));
                out.extend(all.map(|((value, &left), (&up, &corner))| {
                    value.wrapping_sub(paeth(left, up, corner))
                }));
            }
        }
    }
}

/// Whether `row` differs in far fewer places from the one above than from itself moved by a pixel,
/// as it does among upright edges.
fn follows(row: &[u8], above: &[u8], step: usize) -> bool {
    let differing = |one: &[u8], other: &[u8], enough: usize| {
        let mut count = 0;
        for (one, other) in one.chunks(256).zip(other.chunks(256)) {
            let parts = one.as_chunks::<16>().0.iter().zip(other.as_chunks::<16>().0);
            let same = |(a, b): (&[u8; 16], &[u8; 16])| {
                u8x16::from(*a).simd_eq(u8x16::from(*b)).to_bitmask()
            };
            count += parts.map(same).filter(|&bits| bits != 0xFFFF).count();
            if count >= enough {
                break;
            }
        }
        count
    };
    // Grey images are small enough without a closer look.
    let most = if step == 1 { 1 } else { 64 };
    let changes = differing(row, above, most);
    changes < most && differing(row, &row[step..], 2 * changes + 1) > 2 * changes
}

/// Whichever of the three is nearest to `left + up - corner`, in a form that needs only bytes.
#[inline]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let (from_left, from_up) = (up.abs_diff(corner), left.abs_diff(corner));
    let from_corner =
        if (up < corner) == (left < corner) { 255 } else { from_left.abs_diff(from_up) };
    if from_left <= from_up.min(from_corner) {
        left
    } else if from_up <= from_corner {
        up
    } else {
        corner
    }
}
