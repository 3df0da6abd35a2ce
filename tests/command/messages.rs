//! What the command says, and when it says nothing.

use testkit::{Cgm, gzip};

use crate::fixture::{Folder, parts, truncated};

#[test]
fn quiet_leaves_only_failures() {
    let folder = Folder::new();
    folder.write("cut.cgm", truncated());
    for command in
        ["render -q . -o out", "render --quiet cut.cgm", "info -q cut.cgm", "dump -q cut.cgm"]
    {
        assert_eq!(folder.run(command, 0).stderr, "", "{command}");
    }
    folder.run("render -q cut.cgm --strict", 1).says("the file ends");
    assert_eq!(folder.run("render -q a.cgm lost.cgm", 1).stderr.lines().count(), 1);
    assert_eq!(folder.run("check -q a.cgm", 0).text(), "");
    assert!(folder.run("check -q .", 1).text().lines().all(|line| line.contains("cut.cgm")));
}

#[test]
fn an_output_without_its_flag_and_a_name_for_an_id_get_hints() {
    let folder = Folder::new();
    folder.run("render a.cgm out.png", 1).says("write -o out.png");
    folder.run("render a.cgm#seal", 0).says("write #name(seal)");
    folder.run("render a.cgm#name(left)", 0).says("write #id(left)");
    assert!(!folder.run("render a.cgm#nowhere", 0).stderr.contains("write"));
}

#[test]
fn a_speck_gets_a_hint_to_crop() {
    let folder = Folder::new();
    folder.write("speck.cgm", Cgm::bare().character_height(20).text((9, 9), "Target").finish());
    folder.run("render speck.cgm --strict", 0).says("see --crop");
    assert_eq!(folder.run("render speck.cgm --crop", 0).stderr, "");
}

#[test]
fn a_limit_error_says_what_was_needed_and_what_to_type() {
    let (folder, length) = (Folder::new(), parts().len());
    folder.write("a.cgz", gzip(&parts(), 6));
    let rows = [
        ("a.cgm --limit input-bytes=9", format!("needs {length}, over the input-bytes limit of 9")),
        ("a.cgz --limit inflated-bytes=9", format!("needs at least {length}, over")),
        ("a.cgm --width 100000", "needs 5000000000, over the output-pixels".into()),
        ("a.cgm --width 100000", "a smaller image with --width".into()),
    ];
    for (arguments, words) in rows {
        let run = folder.run(&format!("render {arguments}"), 1);
        assert!(!run.says(&words).says("raise it with --limit").stderr.contains("::"));
    }
}

#[test]
fn a_picture_that_damage_leaves_blank_fails() {
    let (folder, whole) = (Folder::new(), Cgm::bare().circle((9000, 9000), 9000).finish());
    folder.write("cut.cgm", &whole[..whole.len() - 6]);
    folder
        .run("render cut.cgm", 1)
        .says("cut.cgm: nothing of the picture can be read: CIRCLE at byte");
    assert!(!folder.path("cut.png").exists());
    folder.run("info cut.cgm", 0);
}

#[test]
fn an_unwritable_folder_is_reported_once() {
    let folder = Folder::new();
    ["in/a.cgm", "in/b.cgm", "in/sub/c.cgm", "in/sub/deep/d.cgm"]
        .iter()
        .for_each(|it| folder.write(it, parts()));
    // A file in the way stops even the superuser.
    let run = folder.run("render in -o a.cgm/out", 1);
    assert_eq!(
        run.says("cannot write").says("4 failed").stderr.lines().count(),
        2,
        "{}",
        run.stderr
    );
}

#[test]
fn every_command_takes_a_deadline_and_the_limits_for_untrusted_files() {
    let folder = Folder::new();
    folder.write("long.cgz", (testkit::costly::case("no-ops").metafile)(64 << 20));
    for command in ["render", "info", "check", "dump"] {
        folder.run(&format!("{command} long.cgz --timeout 0.000001"), 1).says("ran out of time");
        let lowered = format!("{command} long.cgz --untrusted --limit memory-bytes=1M");
        folder.run(&lowered, 1).says("memory-bytes limit of 1048576");
    }
    folder.run("render a.cgm --untrusted --width 9000 --height 9000", 1).says("limit of 67108864");
    assert_eq!(folder.files(""), "a.cgm long.cgz");
}
