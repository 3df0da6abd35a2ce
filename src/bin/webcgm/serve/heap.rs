//! Sees to it that memory which a job has freed goes back to the system.
//!
//! glibc gives each thread a heap, and shrinks a heap only from its end. One small block that
//! outlives a large job would keep all of that job's memory resident, in each heap, and no budget
//! would know.

use std::borrow::Cow;

use webcgm::Budget;

use crate::settings::Environment;

/// What a job may hold and still add to the glyphs that all jobs share.
const MOST_WITH_SHARED_FONTS: u64 = 16 << 20;

/// Starts this program again, in the same process, with an allocator that keeps no freed small
/// blocks aside and maps large ones on their own. glibc reads these settings only as a program
/// starts.
///
/// It returns if that has been done, if the host has tuned the allocator, or if it cannot be done.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn tune() {
    use std::{env, os::unix::process::CommandExt, process::Command};

    const TUNABLES: &str = "GLIBC_TUNABLES";
    const SETTINGS: &str = "glibc.malloc.tcache_count=0:glibc.malloc.mxfast=0:\
        glibc.malloc.mmap_threshold=4194304:glibc.malloc.trim_threshold=8388608";
    /// glibc hides its own variable from a privileged program, which would then start without end.
    const IS_TUNED: &str = "WEBCGM_HEAP_IS_TUNED";

    let given = env::var(TUNABLES).unwrap_or_default();
    if env::var_os(IS_TUNED).is_some() || given.contains("glibc.malloc.") {
        return;
    }
    let mut arguments = env::args_os();
    if let (Ok(program), Some(name)) = (env::current_exe(), arguments.next()) {
        let tunables = format!("{SETTINGS}:{given}");
        let variables = [(TUNABLES, tunables.trim_end_matches(':')), (IS_TUNED, "1")];
        // The server works without the settings.
        let _ = Command::new(program).arg0(name).args(arguments).envs(variables).exec();
    }
}

/// Only glibc has these settings.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn tune() {}

/// What a job draws with. A large one has its own glyphs, since shared ones would outlive it.
pub fn environment_for<'a>(budget: &Budget, shared: &'a Environment) -> Cow<'a, Environment> {
    if budget.peak_memory() <= MOST_WITH_SHARED_FONTS {
        return Cow::Borrowed(shared);
    }
    Cow::Owned(Environment { fonts: shared.fonts.unshared(), aci: shared.aci.clone() })
}
