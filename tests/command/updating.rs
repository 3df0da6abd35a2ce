//! `--update`, and pairing figures with their companion files.

use std::{
    fs::{self, File},
    time::{Duration, SystemTime},
};

use testkit::Cgm;

use super::fixture::*;

impl Folder {
    /// Makes each file or folder in `names` look as if it was changed `hours` ago.
    pub fn age(&self, names: &str, hours: u64) {
        let time = SystemTime::now() - Duration::from_secs(hours * 3600);
        names
            .split(' ')
            .for_each(|it| File::open(self.path(it)).unwrap().set_modified(time).unwrap());
    }
}

#[test]
fn each_figure_gets_the_companion_of_its_own_name() {
    let folder = Folder::new();
    for name in ["in/a.cgm", "in/b.cgm.gz", "in/c.cgm", "in/d.cgm"] {
        folder.write(name, parts());
    }
    folder.write("in/a.xcf", HIDE_LEFT);
    folder.write("in/b.XML", HIDE_LEFT);
    folder.write("in/c.xml", "<dmodule><webcgm/></dmodule>");
    let left =
        || ["a", "b", "c", "d"].map(|name| folder.png(&format!("out/{name}.png")).at(25, 50));
    folder.run("render in -o out --width 40", 0);
    assert_eq!(left(), [IS_RED; 4]);
    folder.run("render in -o out --width 40 --pair-xcf --strict", 0);
    assert_eq!(left(), [IS_WHITE, IS_WHITE, IS_RED, IS_RED]);
    for (broken, content) in [("in/d.xml", ""), ("in/d.xml", "<webcgm><a"), ("in/d.xcf", "<a/>")] {
        folder.write(broken, content);
        folder.run("render in/d.cgm -o out --pair-xcf", 1).says(broken);
    }
    folder.run("render in/a.cgm -o in/a.xcf --format png --pair-xcf", 1).says("it is an input");
}

#[test]
fn only_outputs_that_are_older_than_an_input_are_drawn_again() {
    let folder = Folder::new();
    ["in/a.cgm", "in/b.cgm"].iter().for_each(|name| folder.write(name, parts()));
    ["in/b.xcf", "all.xcf"].iter().for_each(|name| folder.write(name, HIDE_LEFT));
    let update =
        |more: &str| folder.run(&format!("render in -o out --width 40 --update {more}"), 0);
    update("").says("rendered 2 of 2 files");
    for (changed, options, summary) in [
        ("a.cgm", "--pair-xcf --xcf all.xcf", "rendered 0 of 2"),
        ("in/a.cgm", "", "rendered 1 of 2"),
        ("in/b.xcf", "", "2 up to date"),
        ("in/b.xcf", "--pair-xcf", "1 up to date"),
        ("in/b.xcf", "--fragment xcf(b.xcf)", "rendered 2 of 2"),
        ("all.xcf", "--xcf all.xcf", "rendered 2 of 2"),
    ] {
        folder.age("in/a.cgm in/b.cgm in/b.xcf all.xcf", 3);
        folder.age("out/a.png out/b.png", 2);
        folder.age(changed, 1);
        update(options).says(summary);
    }
    folder.write("out/a.png", "kept");
    update("");
    assert_eq!(folder.text("out/a.png"), "kept");
}

#[test]
fn a_missing_picture_of_several_is_drawn_again() {
    let folder = Folder::new();
    folder.write("a.cgm", Cgm::new(9, 9).next_picture("b", 9, 9).finish());
    folder.age("a.cgm", 1);
    let update = || folder.run("render a.cgm --picture all --width 9 --update", 0);
    assert_eq!(update().stderr, "");
    update().says("up to date");
    fs::remove_file(folder.path("a-2.png")).unwrap();
    assert_eq!((update().stderr, folder.files("")), ("".into(), "a-1.png a-2.png a.cgm".into()));
}

#[test]
#[cfg(unix)]
fn a_combined_pdf_is_made_again_when_a_figure_goes() {
    let folder = Folder::new();
    ["in/a.cgm", "in/sub/b.cgm"].iter().for_each(|name| folder.write(name, parts()));
    folder.age("in/a.cgm in/sub/b.cgm in/sub in", 2);
    let update = || folder.run("render in --combine -o all.pdf --update", 0);
    update().says("2 pages");
    folder.age("all.pdf", 1);
    update().says("all.pdf is up to date");
    fs::remove_file(folder.path("in/sub/b.cgm")).unwrap();
    update().says("1 page");
}
