//! The budget of each job in a fuzz target.

use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use webcgm::{Budget, Limit, Limits};

/// The limit on memory, in bytes.
pub const MEMORY: usize = 16 << 20;

/// A job polls its budget after each fixed amount of work, so this many polls stand in for a
/// deadline that is the same on any machine.
const MOST_POLLS: usize = 400;

/// A function that is called at each poll.
pub static ON_POLL: OnceLock<fn()> = OnceLock::new();

/// An input of even length meets low limits of every kind. One of odd length is held by little but
/// the memory and the count of work, so that no other limit hides a gap in those.
pub fn budget(input: &[u8]) -> Budget {
    let limits = Limits::untrusted()
        .with(Limit::MemoryBytes, MEMORY as u64)
        .with(Limit::SvgBytes, 2 << 20)
        .with(Limit::PdfBytes, 2 << 20);
    let limits = if input.len().is_multiple_of(2) { lowered(limits) } else { limits };
    let polls = AtomicUsize::new(0);
    Budget::new(&limits).cancel_when(move || {
        ON_POLL.get().inspect(|notify| notify());
        polls.fetch_add(1, Relaxed) >= MOST_POLLS
    })
}

fn lowered(limits: Limits) -> Limits {
    limits
        .with(Limit::InflatedBytes, 4 << 20)
        .with(Limit::Elements, 100_000)
        .with(Limit::RasterCells, 1 << 24)
        .with(Limit::XmlBytes, 1 << 20)
        .with(Limit::SegmentCopies, 20_000)
        .with(Limit::ClipSegments, 5_000)
        .with(Limit::Detail, 50_000)
        .with(Limit::Overdraw, 10)
}
