//! A host can cancel a render, or give it a deadline.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use testkit::{BLACK, Cgm, Interior, RED, TileArray, WHITE};
use webcgm::{ErrorKind, Limits};

use crate::{open, options};

/// A long job for each stage that loops.
fn long_jobs() -> [Cgm; 4] {
    let page = || Cgm::new(100, 100);
    let zigzag: Vec<_> = (0..20_000).map(|it| (it % 2 * 100, it % 97)).collect();
    let scan = TileArray { cell_size: [300.0; 2], ..TileArray::new((0, 100), [30_000; 2]) };
    [
        page().solid(RED).each(0..5000, |cgm, it| cgm.circle((50, 50), it % 50)),
        page().line_type(2).polyline(&zigzag),
        page().interior_style(Interior::Hatch).each(0..2000, |cgm, _| cgm.circle((50, 50), 50)),
        // In T.6, a row like the one before it is a single 1.
        page()
            .begin_tile_array(scan)
            .bitonal_tile(2, 0, [WHITE, BLACK], &[], &[0xff; 30_000 / 8])
            .end_tile_array(),
    ]
}

capped! {
    fn cancelling_stops_work_that_has_begun() {
        for job in long_jobs() {
            let polls = Arc::new(AtomicUsize::new(0));
            let counter = Arc::clone(&polls);
            let options =
                options().width(800).cancel_when(move || counter.fetch_add(1, Ordering::Relaxed) >= 5);
            let error = open(&job.finish(), &Limits::new()).unwrap().render(&options).unwrap_err();
            assert_eq!((error.kind(), polls.load(Ordering::Relaxed)), (ErrorKind::Cancelled, 6));
        }
    }

    fn a_deadline_that_has_passed_stops_every_back_end() {
        let options = options().timeout(Duration::ZERO);
        for job in long_jobs() {
            let document = open(&job.finish(), &Limits::new()).unwrap();
            assert_eq!(document.render(&options).unwrap_err().kind(), ErrorKind::Cancelled);
            assert_eq!(document.render_svg(&options).unwrap_err().kind(), ErrorKind::Cancelled);
            #[cfg(feature = "pdf")]
            assert_eq!(document.render_pdf(&options).unwrap_err().kind(), ErrorKind::Cancelled);
        }
    }

    fn a_distant_deadline_changes_nothing() {
        let bytes = Cgm::new(100, 100).circle((50, 50), 40).finish();
        let document = open(&bytes, &Limits::new()).unwrap();
        let timed = document.render(&options().timeout(Duration::MAX)).unwrap();
        assert_eq!(timed.to_rgba(), document.render(&options()).unwrap().to_rgba());
    }
}
