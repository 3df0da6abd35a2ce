//! The way out, which holds bytes back for as long as a pass may have to start again.
//!
//! It holds a bounded number. Beyond that, a pass whose plan is in doubt goes on as a *survey*,
//! which writes nothing and only improves the plan. So does a pass that finds the plan wanting when
//! it is too far on to start again at no cost. The pass after a survey is trusted, as is any with
//! no doubt.

use std::{
    cell::RefCell,
    io::{self, Write},
};

use flate2::{Compression, write::GzEncoder};

use crate::base::{Budget, Error, Result};

const MOST_HELD: usize = 4 << 20;
/// A pass that has written fewer bytes than this costs little to start again.
const EARLY: usize = 16 << 10;
/// The most bytes that are compressed and written between two polls.
const PIECE: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Holding,
    Discarding,
    Flowing,
}

pub(super) struct Spool<'a>(RefCell<State<'a>>);

struct State<'a> {
    held: Vec<u8>,
    /// How many may be held at this stage.
    room: usize,
    stage: Stage,
    is_in_doubt: bool,
    has_surveyed: bool,
    outlet: Outlet<'a>,
    failure: Result<()>,
}

struct Outlet<'a> {
    out: &'a mut dyn Write,
    /// It has a buffer of its own, so that dropping it does not end a broken file as a sound one.
    gzip: Option<GzEncoder<Vec<u8>>>,
    budget: &'a Budget,
}

impl<'a> Spool<'a> {
    pub fn new(out: &'a mut dyn Write, gzip: bool, budget: &'a Budget) -> Self {
        let gzip = gzip.then(|| GzEncoder::new(Vec::new(), Compression::default()));
        Self(RefCell::new(State {
            held: Vec::new(),
            room: MOST_HELD,
            stage: Stage::Holding,
            is_in_doubt: false,
            has_surveyed: false,
            outlet: Outlet { out, gzip, budget },
            failure: Ok(()),
        }))
    }

    #[inline]
    pub fn push(&self, bytes: &[u8]) -> Result<()> {
        let state = &mut *self.0.borrow_mut();
        if state.held.len() + bytes.len() > state.room {
            return state.overflow(bytes);
        }
        state.held.extend_from_slice(bytes);
        Ok(())
    }

    /// Says that the rest of the input may yet show the plan to be wrong.
    pub fn doubt(&self) {
        self.0.borrow_mut().is_in_doubt = true;
    }

    /// Whether no byte has gone out.
    pub fn can_restart(&self) -> bool {
        self.0.borrow().stage != Stage::Flowing
    }

    /// Hears that the plan has changed, and says whether the pass should start again at once. If
    /// not, it is a survey from now on.
    pub fn give_up(&self) -> bool {
        let state = &mut *self.0.borrow_mut();
        let is_early = state.stage == Stage::Holding && state.held.len() < EARLY;
        state.enter(Stage::Discarding);
        is_early
    }

    pub fn restart(&self) {
        self.0.borrow_mut().enter(Stage::Holding);
    }

    /// Why writing has failed, if it has.
    pub fn failure(&self) -> Result<()> {
        self.0.borrow().failure.clone()
    }

    /// Ends the file after a whole pass. False if that was a survey.
    pub fn finish(&self) -> Result<bool> {
        let state = &mut *self.0.borrow_mut();
        if state.stage == Stage::Discarding {
            state.enter(Stage::Holding);
            state.has_surveyed = true;
            return Ok(false);
        }
        state.outlet.write(&state.held).and_then(|()| state.outlet.finish()).map(|()| true)
    }
}

impl State<'_> {
    fn enter(&mut self, stage: Stage) {
        self.held.clear();
        (self.stage, self.room) = (stage, if stage == Stage::Holding { MOST_HELD } else { PIECE });
    }

    #[cold]
    fn overflow(&mut self, bytes: &[u8]) -> Result<()> {
        let stage = match self.stage {
            Stage::Holding if self.is_in_doubt && !self.has_surveyed => Stage::Discarding,
            Stage::Holding => Stage::Flowing,
            other => other,
        };
        if stage == Stage::Flowing && self.failure.is_ok() {
            self.failure = self.outlet.write(&self.held).and_then(|()| self.outlet.write(bytes));
        }
        self.enter(stage);
        self.failure.clone()
    }
}

impl Outlet<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        for piece in bytes.chunks(PIECE) {
            self.budget.poll()?;
            match &mut self.gzip {
                Some(gzip) => gzip.write_all(piece).and_then(|()| drain(gzip, self.out)),
                None => self.out.write_all(piece),
            }
            .map_err(write_error)?;
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        let end = |gzip: &mut GzEncoder<_>| gzip.try_finish().and_then(|()| drain(gzip, self.out));
        self.gzip.as_mut().map_or(Ok(()), end).and_then(|()| self.out.flush()).map_err(write_error)
    }
}

fn drain(gzip: &mut GzEncoder<Vec<u8>>, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(gzip.get_ref()).map(|()| gzip.get_mut().clear())
}

fn write_error(error: io::Error) -> Error {
    Error::io("cannot write the metafile", error)
}

/// The reason for a failure is in [`Spool::failure`].
impl Write for &Spool<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes).map(|()| bytes.len()).map_err(|_| io::ErrorKind::Other.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
