//! Where results go, and what is left when a run is stopped.

use std::fs;

use crate::fixture::{Folder, IS_RED};

#[test]
fn a_trailing_slash_makes_a_folder() {
    let folder = Folder::new();
    for name in ["new", "new.png", "two/deep"] {
        folder.run(&format!("render a.cgm -o {name}/"), 0);
        assert_eq!(folder.png(&format!("{name}/a.png")).at(25, 50), IS_RED);
    }
}

#[cfg(unix)]
#[test]
fn a_dangling_link_has_its_target_written() {
    let folder = Folder::new();
    fs::create_dir(folder.path("sub")).unwrap();
    std::os::unix::fs::symlink("../target.png", folder.path("sub/link.png")).unwrap();
    folder.run("render a.cgm -o sub/link.png", 0);
    assert!(folder.path("sub/link.png").is_symlink());
    assert_eq!(folder.png("target.png").at(25, 50), IS_RED);
}

#[cfg(unix)]
#[test]
fn a_signal_ends_the_run_and_leaves_no_temporary_file() {
    use std::{os::unix::process::ExitStatusExt, process::Command, thread, time::Duration};

    let folder = Folder::new();
    folder.write("two.cgm", testkit::Cgm::new(9, 9).next_picture("b", 9, 9).finish());
    fs::create_dir(folder.path("out")).unwrap();
    // The second picture goes to a pipe that nobody reads, so the first waits under its temporary
    // name.
    assert!(Command::new("mkfifo").arg(folder.path("out/two-2.png")).status().unwrap().success());
    let files = || fs::read_dir(folder.path("out")).unwrap().count();
    // A shell makes its background jobs ignore SIGINT, so the test sends SIGTERM.
    let mut child = folder.command("render two.cgm --picture all -o out").spawn().unwrap();
    while files() < 2 {
        assert_eq!(child.try_wait().unwrap(), None);
        thread::sleep(Duration::from_millis(5));
    }
    let kill = format!("kill -TERM {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert_eq!((child.wait().unwrap().signal(), files()), (Some(15), 1));
}
