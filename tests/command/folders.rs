//! `render` with several inputs.

use testkit::{Cgm, gzip};

use crate::fixture::*;

#[test]
fn a_tree_is_mirrored_whatever_the_case_or_the_compression() {
    let folder = Folder::new();
    folder.write("in/ONE.CGM", parts());
    folder.write("in/x/two.cgz", gzip(&parts(), 1));
    folder.write("in/x/y/three.Cgm.GZ", gzip(&parts(), 1));
    folder.write("in/x/notes.txt", "not a metafile");
    folder.write("in/._ONE.CGM", "file attributes");
    folder.run("render in -o out/deep --width 40", 0).says("rendered 3 of 3 files");
    assert_eq!(folder.files("out"), "deep/ONE.png deep/x/two.png deep/x/y/three.png");
    assert_eq!(folder.png("out/deep/x/y/three.png").at(75, 50), IS_BLUE);
}

#[test]
fn a_bad_file_costs_only_itself() {
    let folder = Folder::new();
    folder.write("bad.cgm", "%PDF-1.4");
    folder.write("cut.cgm", truncated());
    folder.write("d.cgm", parts());
    for jobs in [1, 3] {
        let run = folder.run(&format!("render . -o out{jobs} --width 40 --jobs {jobs}"), 1);
        run.says("bad.cgm: ").says("rendered 3 of 4 files").says("1 warned, 1 failed");
        assert_eq!(folder.files(&format!("out{jobs}")), "a.png cut.png d.png");
        assert!(!run.stderr.contains(['\r', '\x1b']), "a pipe gets no progress bar");
    }
}

#[test]
fn inputs_of_one_name_keep_their_own_outputs() {
    let folder = Folder::new();
    let inputs = ["p/a.cgm", "q/a.cgm", "r/a.cgm", "p/a.cgz"];
    for (name, height) in inputs.iter().zip(1..) {
        folder.write(name, Cgm::new(10, height).finish());
    }
    folder.run(&format!("render {} -o out --width 10", inputs.join(" ")), 0);
    let outputs = ["a.png", "a.cgm.png", "a-2.png", "a.cgz.png"];
    assert_eq!(outputs.map(|name| folder.png(&format!("out/{name}")).size.1), [1, 2, 3, 4]);
}

#[test]
fn a_folder_without_metafiles_is_a_failure() {
    let folder = Folder::new();
    folder.write("empty/notes.txt", "");
    folder.run("render empty -o out", 1).says("empty: no .cgm");
    assert!(!folder.path("out").exists());
}

#[test]
fn one_input_goes_into_a_folder_that_exists_or_ends_in_a_slash() {
    let folder = Folder::new();
    folder.run("render a.cgm -o out/ --width 10", 0);
    folder.run("render a.cgm -o out --format svg", 0);
    assert_eq!(folder.files("out"), "a.png a.svg");
}

#[test]
fn links_between_files_that_are_converted_together_lead_to_their_svg() {
    let folder = Folder::new();
    folder.write("sub/b.cgm", parts());
    folder.run("render . -o site --format svg", 0);
    assert!(folder.text("site/a.svg").contains(r#"href="sub/b.svg#right""#));
    assert!(folder.text("site/sub/b.svg").contains(r#"href="sub/b.cgm#id(right)""#));
}

#[cfg(unix)]
#[test]
fn a_loop_of_links_is_not_followed() {
    let folder = Folder::new();
    std::os::unix::fs::symlink(".", folder.path("again")).unwrap();
    folder.run("render . -o out --width 10", 0);
    assert_eq!(folder.files("out"), "a.png");
}

#[test]
fn wrappers_in_a_folder_are_taken_if_they_hold_a_metafile() {
    use testkit::wrappers::{Nitf, ncar};
    let (folder, content) = (Folder::new(), crate::fixture::parts());
    let nitf = |graphics| {
        Nitf { version: "NITF02.10", has_event: false, images: &[&[0; 40_000]], graphics }.finish()
    };
    let graphics = [('C', &content[..])];
    folder.write("in/overlay.NTF", nitf(&graphics));
    folder.write("in/photo.ntf", nitf(&[]));
    folder.write("in/mail.nsf", "a database");
    folder.write("in/plot.ncgm", ncar(1436, &content));
    folder.run("render in -o out", 0).says("rendered 2 of 2 files").says("imagery is not drawn");
    assert!(folder.path("out/overlay.png").exists() && folder.path("out/plot.png").exists());
}
