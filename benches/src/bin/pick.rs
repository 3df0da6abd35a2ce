//! Times picking and lookup among 100,000 structures: `cargo run --release -p benches --bin pick`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use testkit::{BLACK, Cgm, WHITE};
use webcgm::dom::{Matrix, Point, TransformMode};
use webcgm::viewer::Viewer;
use webcgm::{Document, Metafile};

const COLUMNS: u32 = 400;
const ROWS: u32 = 250;
/// Millimetres from one structure to the next.
const PITCH: u32 = 10;
const SAMPLES: u32 = 10_000;

/// A grid of objects that are in turn a filled circle, a curve, a label and a region.
fn sheet() -> Vec<u8> {
    let cgm =
        Cgm::new(COLUMNS * PITCH, ROWS * PITCH).solid(WHITE).edged(BLACK, 0.3).line_width(0.3);
    let object = |cgm: Cgm, index: u32| {
        let (x, y) = (index % COLUMNS * PITCH, index / COLUMNS * PITCH);
        cgm.grobject(&format!("part-{index}"), |cgm| match (index + index / COLUMNS) % 4 {
            0 => cgm.circle((x + 5, y + 5), 4),
            1 => cgm.polybezier(&[(x, y), (x, y + 9), (x + 9, y), (x + 9, y + 9)]),
            2 => cgm.restricted_text((8, 3), (x + 1, y + 3), index.to_string()),
            _ => cgm.region(1, &[(x + 1, y + 1), (x + 9, y + 9)]),
        })
    };
    cgm.each(0..COLUMNS * ROWS, object).finish()
}

fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    black_box(work());
    start.elapsed()
}

/// Prints the times of `work`, which says whether it found anything.
///
/// A sample's time is its least in three passes, which leaves out other processes.
fn report(what: &str, mut work: impl FnMut(u32) -> bool) {
    let (mut times, mut found) = (vec![Duration::MAX; SAMPLES as usize], 0);
    for _ in 0..3 {
        found = 0;
        for (sample, time) in (0..).zip(&mut times) {
            *time = timed(|| found += u32::from(work(sample))).min(*time);
        }
    }
    times.sort_unstable();
    let (median, slow) = (times[times.len() / 2], times[times.len() * 99 / 100]);
    println!(
        "{what:<28} median {median:>8.1?}  99th percentile {slow:>8.1?}  {found}/{SAMPLES} found"
    );
}

/// Pixels that spread evenly over the viewport, by steps that share no factor with its sides.
fn pixel(index: u32) -> Point {
    Point::new(f64::from(index * 613 % 1601), f64::from(index * 389 % 997))
}

fn main() -> webcgm::Result<()> {
    let metafile = Metafile::parse(&sheet())?;
    let mut viewer = Viewer::new(Document::new(&metafile), 1600, 1000);
    println!("{} structures in 1600 x 1000 pixels", COLUMNS * ROWS);
    println!("first pick, with its index   {:.1?}", timed(|| viewer.pick(pixel(1))));
    report("pick, whole sheet", |it| viewer.pick(pixel(it)).is_some());
    viewer.zoom(20.0, Point::new(800.0, 500.0));
    report("pick, zoomed 20 times", |it| viewer.pick(pixel(it)).is_some());

    let picture = viewer.document().picture();
    let ids: Vec<_> = (0..SAMPLES).map(|it| format!("part-{}", it * 7)).collect();
    println!("first lookup, with its index {:.1?}", timed(|| picture.structure_by_id("part-0")));
    report("lookup by id", |it| picture.structure_by_id(&ids[it as usize]).is_some());

    let moved: Vec<_> = picture.structures().take(100).map(|it| it.id()).collect();
    report("move one of 100, then pick", |it| {
        let (node, step) = (moved[it as usize % moved.len()], Matrix::IDENTITY.translate(1.0, 1.0));
        viewer.document_mut().set_transform(node, step, TransformMode::Combine).is_ok()
            && viewer.pick(pixel(it)).is_some()
    });
    Ok(())
}
