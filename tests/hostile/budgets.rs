//! Every stage of a job charges its one budget.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use testkit::Cgm;
use testkit::costly::{self, FRAGMENT};
use webcgm::{Budget, Document, ErrorKind, Limit, Limits, Metafile, Result, check};

use crate::{open, options};

fn file(name: &str, mebibytes: usize) -> Vec<u8> {
    (costly::case(name).metafile)(mebibytes << 20)
}

/// A budget that ends at the poll after `most`, and the count of its polls.
fn counted(most: usize) -> (Budget, Arc<AtomicUsize>) {
    let polls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&polls);
    (Budget::default().cancel_when(move || counter.fetch_add(1, Relaxed) >= most), polls)
}

/// `work` is long enough to poll several times, and it ends at the poll that tells it to.
#[track_caller]
fn stops<T>(work: impl FnOnce(&Budget) -> Result<T>) {
    let (budget, polls) = counted(4);
    let kind = work(&budget).map(drop).map_err(|error| error.kind());
    assert_eq!((kind, polls.load(Relaxed)), (Err(ErrorKind::Cancelled), 5));
}

fn within(bytes: &[u8], budget: &Budget) -> Document {
    Document::within(&Metafile::parse(bytes).unwrap(), budget)
}

fn memory(mebibytes: u64) -> Budget {
    Budget::new(&Limits::new().with(Limit::MemoryBytes, mebibytes << 20))
}

#[track_caller]
fn is_too_large<T>(outcome: Result<T>) {
    let kind = outcome.map(drop).map_err(|error| error.kind());
    assert_eq!(kind, Err(ErrorKind::LimitExceeded(Limit::MemoryBytes)));
}

capped! {
    fn reading_stops_when_it_is_told_to() {
        for name in ["padding", "no-ops", "long-polyline", "text-comment", "text-polyline"] {
            let bytes = file(name, 32);
            stops(|budget| Metafile::parse_within(&bytes, budget));
            stops(|budget| check::validate_within(&bytes, budget));
            stops(|budget| webcgm::dump_within(&bytes, budget, io::sink()));
            let (input, options) = (io::Cursor::new(&bytes), webcgm::ConvertOptions::new());
            stops(|budget| webcgm::convert_stream(input, &options, budget, io::sink()));
        }
    }

    fn extents_and_fragments_stop_when_they_are_told_to() {
        let bytes = file("nested-text", 64);
        stops(|budget| {
            within(&bytes, budget).picture().structures().for_each(|it| assert_eq!(it.extent(), None));
            budget.poll()
        });
        stops(|budget| {
            within(&bytes, budget).navigate(&FRAGMENT.parse()?);
            budget.poll()
        });
    }

    fn a_companion_file_that_is_stopped_changes_nothing() {
        let metafile = Metafile::parse(&file("structures", 16)).unwrap();
        let xml = b"<webcgm><bindByName apstargetname='n' visibility='off'/></webcgm>";
        let whole = Document::new(&metafile).render_svg(&options()).unwrap();
        stops(|budget| {
            let mut document = Document::within(&metafile, budget);
            let outcome = document.apply_companion(xml);
            document.set_budget(&Budget::default());
            assert!(document.render_svg(&options()).unwrap().as_str() == whole.as_str());
            outcome
        });
    }

    fn nested_structures_share_the_work_on_their_extents() {
        let (budget, polls) = counted(usize::MAX);
        let document = within(&file("nested-text", 16), &budget);
        let structures: Vec<_> = document.picture().structures().collect();
        let innermost = structures[249].extent().unwrap();
        let once = polls.load(Relaxed);
        assert!(structures.iter().all(|it| it.extent() == Some(innermost)));
        assert!(once > 4 && polls.load(Relaxed) < 2 * once, "{once}, then {polls:?}");
    }

    fn a_copied_spline_is_charged_each_time() {
        let error = open(&file("spline-copies", 0), &Limits::new()).map(drop).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded(Limit::Detail));
    }

    fn tiles_of_one_colour_take_one_pixel_each_in_svg() {
        let svg = open(&file("null-tiles", 0), &Limits::new()).unwrap().render_svg(&options());
        assert!(svg.unwrap().as_str().len() < 1500 * 500);
    }

    fn a_short_text_takes_under_160_bytes() {
        let bytes = Cgm::new(9, 9).each(0..100_000, |cgm, _| cgm.text((1, 1), "A")).finish();
        let budget = memory(64);
        let _model = Metafile::parse_within(&bytes, &budget).unwrap();
        let fits_beside = |each: u64| budget.reserve((64 << 20) - 100_000 * each).is_ok();
        assert!(fits_beside(160) && !fits_beside(16), "{budget:?}");
    }

    fn the_model_and_the_output_count_together() {
        let (bytes, budget) = (file("texts", 16), Budget::default());
        let metafile = Metafile::parse_within(&bytes, &budget).unwrap();
        let enough = memory((budget.peak_memory() >> 20) + 1);
        is_too_large(Metafile::parse_within(&bytes, &memory(4)));
        is_too_large(Document::within(&metafile, &memory(4)).render(&options()));
        Metafile::parse_within(&bytes, &enough).unwrap();
        is_too_large(Document::within(&metafile, &enough).render_svg(&options()));
    }

    fn memory_is_given_back_with_what_held_it() {
        let (bytes, budget) = (file("texts", 16), memory(24));
        let held: Vec<_> = (0..9).map_while(|_| Metafile::parse_within(&bytes, &budget).ok()).collect();
        assert!((1..9).contains(&held.len()));
        drop(held);
        assert!(budget.reserve(24 << 20).is_ok());
    }
}
