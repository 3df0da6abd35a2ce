//! Temporary files that outlive neither a failure nor Ctrl-C.

use std::{
    collections::BTreeMap,
    fs::File,
    io,
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, Once, PoisonError},
};

use tempfile::TempPath;

/// Every temporary file that exists. Dropping an entry removes its file.
static FILES: Mutex<BTreeMap<PathBuf, TempPath>> = Mutex::new(BTreeMap::new());

fn files() -> MutexGuard<'static, BTreeMap<PathBuf, TempPath>> {
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file that is removed unless it is renamed.
pub struct Temporary(PathBuf);

impl Temporary {
    pub fn create(folder: &Path) -> io::Result<(Self, File)> {
        static WATCH: Once = Once::new();
        WATCH.call_once(watch_signals);
        // The lock is taken first, so that a signal finds no file that is not listed.
        let mut files = files();
        // Creating it here gives it the usual mode, where a temporary file's would be private.
        let create = |path: &Path| File::create_new(path);
        let (file, path) =
            tempfile::Builder::new().prefix(".webcgm-").make_in(folder, create)?.into_parts();
        let key = path.to_path_buf();
        files.insert(key.clone(), path);
        Ok((Self(key), file))
    }

    pub fn rename(self, to: &Path) -> io::Result<()> {
        let mut files = files();
        let renamed = files.remove(&self.0).map_or(Ok(()), |path| Ok(path.persist(to)?));
        // Dropping `self` takes the lock again.
        drop(files);
        renamed
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        files().remove(&self.0);
    }
}

/// Has a thread remove the files at a signal to stop, and then lets that signal end the process,
/// so that a shell sees it and stops its loop too.
#[cfg(unix)]
fn watch_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::{iterator::Signals, low_level::emulate_default_handler};

    // Where the system does not say, SIGHUP is left alone for the sake of `nohup`.
    let ignored = ignored_signals().unwrap_or(1 << (SIGHUP - 1));
    let Ok(mut signals) = Signals::new::<_, i32>([]) else { return };
    let handle = signals.handle();
    let watcher = std::thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            let mut files = files();
            files.clear();
            // The lock is still held, so no other thread makes a new file meanwhile.
            let _ = emulate_default_handler(signal);
        }
    });
    // Without the thread or a handler, a signal still ends the process.
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        if watcher.is_ok() && ignored >> (signal - 1) & 1 == 0 {
            let _ = handle.add_signal(signal);
        }
    }
}

#[cfg(not(unix))]
fn watch_signals() {}

/// The signals that the parent has told this process to ignore, with signal n at bit n − 1.
#[cfg(unix)]
fn ignored_signals() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}
