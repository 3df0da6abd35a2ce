//! Sizes, backgrounds and outputs of `render`.

use std::fs;

use crate::{fixture::*, run};

#[test]
fn by_default_a_png_of_1600_pixels_goes_into_the_current_folder() {
    let folder = Folder::new();
    folder.write("sub/b.v2.CGM", parts());
    let run = folder.run("render sub/b.v2.CGM", 0);
    assert_eq!((run.text(), &*run.stderr), ("", ""));
    let png = folder.png("b.v2.png");
    assert_eq!((png.size, png.at(25, 50), png.at(75, 50)), ((1600, 800), IS_RED, IS_BLUE));
}

#[test]
fn sizes_follow_the_options() {
    let folder = Folder::new();
    for (options, size) in [
        ("--width 300", (300, 150)),
        ("--height 300", (600, 300)),
        ("--width 300 --height 300", (300, 300)),
        ("--dpi 254", (1000, 500)),
        ("--dpi 254 --width 300", (300, 150)),
    ] {
        assert_eq!(folder.render(&format!("a.cgm {options}")).size, size, "{options}");
    }
    let centred = folder.render("a.cgm --width 100 --height 100");
    assert_eq!([30, 40, 60, 70].map(|y| centred.at(25, y)), [IS_WHITE, IS_RED, IS_RED, IS_WHITE]);
}

#[test]
fn the_background_can_be_replaced_or_left_out() {
    let folder = Folder::new();
    let corner =
        |colour| folder.render(&format!("a.cgm --width 50 --background {colour}")).at(0, 0);
    assert_eq!(["navy", "#336699", "none"].map(corner), [0x000080FF, 0x336699FF, 0]);
}

#[test]
fn the_extension_picks_the_format_unless_it_is_given() {
    let folder = Folder::new();
    for arguments in ["-o one.SVG", "-o two.png --format svg", "--format svg"] {
        folder.run(&format!("render a.cgm {arguments}"), 0);
    }
    assert!(
        ["one.SVG", "two.png", "a.svg"].iter().all(|name| folder.text(name).starts_with("<svg"))
    );
}

#[test]
fn standard_input_goes_to_standard_output() {
    let output = run(&mut Folder::new().command("render - --width 80"), &parts(), 0);
    assert_eq!(Png::decode(&output.stdout).at(25, 50), IS_RED);
}

#[test]
fn a_failure_leaves_the_old_output_and_nothing_else() {
    let folder = Folder::new();
    folder.write("a.png", "old");
    folder.run("render a.cgm --width 2000000", 1).says("output-pixels");
    folder.run("render a.cgm -o nowhere/a.png", 1).says("nowhere/a.png: there is no folder");
    assert_eq!((&*folder.files(""), &*folder.text("a.png")), ("a.cgm a.png", "old"));
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("b.png", parts());
    folder.write("a.xcf", HIDE_LEFT);
    for arguments in ["b.png", "a.cgm -o ./a.cgm --format png", "a.cgm b.png"] {
        folder.run(&format!("render {arguments}"), 1).says("is an input");
    }
    folder.run("render a.cgm --xcf a.xcf -o a.xcf --format svg", 1).says("is an input");
    assert!(["a.cgm", "b.png"].iter().all(|name| fs::read(folder.path(name)).unwrap() == parts()));
}

#[test]
fn a_warning_is_a_failure_only_when_strict() {
    let folder = Folder::new();
    folder.write("cut.cgm", truncated());
    folder.run("render cut.cgm --strict", 1).says("warning: cut.cgm: ").says("--strict");
    assert_eq!(folder.files(""), "a.cgm cut.cgm");
    folder.run("render cut.cgm", 0).says("warning: cut.cgm: ").says("byte");
    assert_eq!(folder.png("cut.png").at(25, 50), IS_RED);
    assert_eq!(folder.render("a.cgm --strict").at(25, 50), IS_RED);
}

#[test]
fn a_refusal_names_its_limit_and_how_to_raise_it() {
    let folder = Folder::new();
    for limit in ["input-bytes", "elements", "nesting", "svg-bytes"] {
        let run = folder.run(&format!("render a.cgm --format svg --limit {limit}=1"), 1);
        run.says("a.cgm").says(&format!("--limit {limit}=N"));
        folder.run(&format!("render a.cgm --format svg --limit {limit}=1M"), 0);
    }
}

#[cfg(unix)]
#[test]
fn names_need_not_be_printable() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};
    let folder = Folder::new();
    let name = OsStr::from_bytes(b"\x1b[2J\n.cgm");
    folder.write(name, truncated());
    run(folder.command("render").arg(name), &[], 0).says("warning: \\u{1b}[2J\\n.cgm: ");
    assert!(folder.path(name).with_extension("png").exists());
}

#[cfg(unix)]
#[test]
fn an_output_that_is_a_link_stays_one() {
    let folder = Folder::new();
    folder.write("real.png", "old");
    std::os::unix::fs::symlink("real.png", folder.path("a.png")).unwrap();
    folder.run("render a.cgm --width 40", 0);
    assert!(folder.path("a.png").is_symlink());
    assert_eq!(folder.png("real.png").size, (40, 20));
}
