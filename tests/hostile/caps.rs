//! Runs a test in a process of its own, which the system ends if it takes too much.

use std::{env, process::Command};

const IN_CHILD: &str = "WEBCGM_TEST_IS_CAPPED";
const MEBIBYTES: u32 = 512;
/// Processor time, so that a busy machine cannot fail a test.
const SECONDS: u32 = 60;

/// Declares tests that run under the caps.
macro_rules! capped {
    ($(fn $name:ident() $body:block)*) => {$(
        #[test]
        fn $name() {
            crate::caps::run(concat!(module_path!(), "::", stringify!($name)), || $body);
        }
    )*};
}

/// Only Linux counts all of the heap as data, so elsewhere the test runs as it is.
pub fn run(path: &str, body: impl FnOnce()) {
    if env::var_os(IN_CHILD).is_some() || !cfg!(target_os = "linux") {
        return body();
    }
    let (_, name) = path.split_once("::").unwrap();
    let script = format!("ulimit -d {} && ulimit -t {SECONDS} && exec \"$@\"", MEBIBYTES << 10);
    let output = Command::new("sh")
        .args(["-c", &script, "sh"])
        .arg(env::current_exe().unwrap())
        .args(["--exact", name, "--nocapture"])
        .env(IN_CHILD, "1")
        .output()
        .unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    assert!(out.contains(" 1 passed"), "{}\n{out}{err}", output.status);
}

capped! {
    fn the_cap_on_memory_holds() {
        let refused = Vec::<u8>::new().try_reserve((MEBIBYTES as usize + 1) << 20).is_err();
        assert_eq!(refused, cfg!(target_os = "linux"));
    }
}
