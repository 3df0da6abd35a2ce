//! Standard output and standard error.
//!
//! Names and text come from untrusted files, and a reader may close its pipe at any time.

use std::{
    fmt::{self, Display, Write as _},
    io::{self, Write},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use crate::failure::{About, Outcome};

/// Whether a terminal would obey `c` or reorder a line for it, rather than show it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Displays a value on one line, with escapes for what a terminal would obey.
pub struct Printable<T>(pub T);

impl<T: Display> Display for Printable<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for c in self.0.to_string().chars() {
            if is_unprintable(c) { c.escape_default().fmt(f)? } else { f.write_char(c)? }
        }
        Ok(())
    }
}

static IS_QUIET: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Verbosity {
    /// Report only what fails
    #[arg(short, long)]
    quiet: bool,
}

impl Verbosity {
    /// Makes it hold for the rest of the run.
    pub fn apply(&self) {
        IS_QUIET.store(self.quiet, Relaxed);
    }
}

pub fn is_quiet() -> bool {
    IS_QUIET.load(Relaxed)
}

/// Writes a line to standard error, unless the user has asked for quiet.
pub fn note(line: impl Display) {
    if !is_quiet() {
        alert(line);
    }
}

/// Writes a line to standard error, in one piece so that threads do not mix theirs.
pub fn alert(line: impl Display) {
    // There is nowhere left to report a failure to.
    let _ = io::stderr().write_all(format!("{}\n", Printable(line)).as_bytes());
}

pub fn warn(name: impl Display, warnings: impl IntoIterator<Item = impl Display>) {
    for warning in warnings {
        note(format_args!("warning: {name}: {warning}"));
    }
}

/// Writes to standard output.
pub fn print(bytes: impl AsRef<[u8]>) -> Outcome {
    let mut out = io::stdout().lock();
    unless_closed(out.write_all(bytes.as_ref()).and_then(|()| out.flush()))
}

/// The outcome of writing to standard output. A reader that has seen enough is no failure.
pub fn unless_closed(written: io::Result<()>) -> Outcome {
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        _ => written.about("standard output"),
    }
}

/// Makes JSON safe on a terminal, since JSON itself escapes only the C0 controls.
pub fn printable_json(json: &str) -> String {
    let mut text = String::with_capacity(json.len());
    for c in json.chars() {
        if c != '\n' && is_unprintable(c) {
            text.push_str(&format!("\\u{:04x}", u32::from(c)));
        } else {
            text.push(c);
        }
    }
    text
}

/// `text` with a line break after it. A long text is not given twice its memory for that.
pub fn ended_line(mut text: String) -> String {
    text.reserve_exact(1);
    text + "\n"
}

/// A number with its noun: `1 file`, `2 files`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
