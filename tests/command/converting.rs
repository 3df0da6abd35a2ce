//! `webcgm convert`, and `webcgm info --format xcf`.

use std::fs;

use testkit::{Cgm, gzip};

use crate::{
    fixture::{Folder, HIDE_LEFT, IS_BLUE, IS_WHITE, parts, truncated},
    run,
};

impl Folder {
    #[track_caller]
    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The files and folders in and below `name`, in order.
    fn tree(&self, name: &str) -> Vec<String> {
        let mut found = Vec::new();
        for entry in fs::read_dir(self.path(name)).into_iter().flatten() {
            let child = entry.unwrap().file_name().into_string().unwrap();
            found.extend(
                self.tree(&format!("{name}/{child}")).iter().map(|it| format!("{child}/{it}")),
            );
            found.push(child);
        }
        found.sort();
        found
    }
}

#[test]
fn a_file_goes_to_text_and_back_through_files_and_pipes() {
    let folder = Folder::new();
    assert_eq!(folder.run("convert a.cgm -o a.txt --encoding text", 0).stderr, "");
    assert!(folder.bytes("a.txt").starts_with(b"BEGMF 'metafile';"));
    folder.run("convert a.txt -o b.cgm", 0);
    assert_eq!(folder.bytes("b.cgm"), parts());
    assert_eq!(folder.run("convert a.txt -o -", 0).stdout, parts());
    assert_eq!(run(&mut folder.command("convert -"), &folder.bytes("a.txt"), 0).stdout, parts());
}

#[test]
fn an_output_that_starts_again_keeps_nothing_of_its_first_try() {
    let folder = Folder::new();
    let lines = "LINE 0,0 1,1 2,2 3,3;".repeat(10_000);
    let source =
        format!("BEGMF ''; BEGPIC ''; BEGPICBODY; {lines} LINE 0,0 70000,5; ENDPIC; ENDMF;");
    folder.write("late.txt", &source);
    let mut expected = Vec::new();
    webcgm::convert(source.as_bytes(), &webcgm::ConvertOptions::new(), &mut expected).unwrap();
    folder.run("convert late.txt -o late.cgm", 0);
    assert!(folder.bytes("late.cgm") == expected);
    assert!(folder.run("convert late.txt -o -", 0).stdout == expected);

    // The first metafile's long descriptor is written before its pictures are found to be too few.
    let long = Cgm::bare().in_metafile_descriptor(|it| it.application_data(1, &[7; 200_000]));
    folder.write("joined.cgm", [long.finish(), parts()].concat());
    folder.run("convert joined.cgm --picture 2 -o second.cgm", 0);
    assert!(folder.bytes("second.cgm") == parts());
    assert!(folder.run("convert joined.cgm --picture 2 -o -", 0).stdout == parts());
}

#[test]
fn gzip_is_asked_for_by_the_flag_or_by_the_name() {
    let folder = Folder::new();
    for (arguments, name) in [("--gzip", "b.cgm"), ("", "b.cgz"), ("", "b.cgm.gz")] {
        folder.run(&format!("convert a.cgm -o {name} {arguments}"), 0);
        assert!(folder.bytes(name).starts_with(&[0x1f, 0x8b]));
        assert_eq!(folder.run(&format!("convert {name} -o -"), 0).stdout, parts());
    }
}

#[test]
fn a_folder_keeps_its_names_and_a_bad_file_costs_only_itself() {
    let folder = Folder::new();
    folder.write("in/ICN-1.CGM", parts());
    folder.write("in/sub/b.cgz", gzip(&parts(), 6));
    folder.write("in/bad/c.cgm", "no metafile");
    folder.run("convert in -o out", 1).says("converted 2 of 3 files").says("c.cgm: not a CGM file");
    assert_eq!(folder.tree("out"), ["ICN-1.CGM", "sub", "sub/b.cgm"]);
    assert_eq!(folder.bytes("out/sub/b.cgm"), parts());
    folder.run("convert in -o packed --gzip", 1);
    assert_eq!(folder.tree("packed"), ["ICN-1.CGZ", "sub", "sub/b.cgz"]);
}

#[test]
fn a_figure_that_keeps_its_name_is_not_displaced_by_one_that_gains_it() {
    let folder = Folder::new();
    folder.write("in/x.cgm", Cgm::bare().finish());
    folder.write("in/x.cgz", gzip(&parts(), 6));
    folder.run("convert in -o out --gzip", 0).says("so it becomes out/x.cgm.cgz");
    assert_eq!(folder.run("convert out/x.cgz -o -", 0).stdout, parts());
}

#[test]
fn no_input_is_overwritten() {
    let folder = Folder::new();
    folder.write("a.xcf", HIDE_LEFT);
    for arguments in ["a.cgm -o a.cgm", "a.cgm -o ./", ". -o .", "a.cgm --xcf a.xcf -o a.xcf"] {
        folder.run(&format!("convert --encoding text {arguments}"), 1).says("it is an input");
    }
    #[cfg(target_os = "linux")]
    {
        let mut command = folder.command("convert - -o a.cgm --encoding text");
        let stdin = fs::File::open(folder.path("a.cgm")).unwrap();
        assert_eq!(command.stdin(stdin).output().unwrap().status.code(), Some(1));
    }
    assert_eq!((folder.bytes("a.cgm"), folder.bytes("a.xcf")), (parts(), HIDE_LEFT.into()));
}

#[test]
fn a_failure_leaves_no_output_and_keeps_the_old_one() {
    let folder = Folder::new();
    folder.write("cut.cgm", truncated());
    folder.write("old.cgm", "old");
    for arguments in
        ["a.cgm --picture 2", "cut.cgm --strict", "a.cgm --limit elements=9", "a.cgm --xcf old.cgm"]
    {
        for output in ["new.cgm", "old.cgm", "-"] {
            assert_eq!(folder.run(&format!("convert {arguments} -o {output}"), 1).stdout, b"");
        }
    }
    assert_eq!(folder.tree("."), ["a.cgm", "cut.cgm", "old.cgm"]);
    assert_eq!(folder.bytes("old.cgm"), b"old");
    folder.run("convert cut.cgm -o new.cgm", 0).says("warning: cut.cgm: RECTANGLE at byte");
}

#[test]
fn wrong_usage_is_explained() {
    let folder = Folder::new();
    folder.run("convert a.cgm", 2).says("give -o");
    folder.run("convert . -o b.cgm", 2).says("must be a folder");
    folder.run("convert a.cgm -o b.cgm --picture 0", 2);
    folder.run("convert a.cgm#pictseqno(1) -o b.cgm", 2).says("give --picture N");
    folder.run("convert a.cgm#left -o b.cgm", 2).says("no place in a metafile");
    folder.run("info a.cgm a.cgm --format xcf", 2).says("one metafile");
    folder.run("info a.cgm --format xcf --json", 2);
}

#[test]
fn a_companion_is_written_edited_and_put_into_the_file() {
    let folder = Folder::new();
    let xcf = folder.run("info a.cgm --format xcf", 0);
    folder.write("same.xcf", xcf.text());
    assert_eq!(folder.run("convert a.cgm --xcf same.xcf -o - --strict", 0).stdout, parts());
    folder.write("a.xcf", xcf.text().replace("Left seal\"", "Dichtung\" fill-color=\"#00ff00\""));
    folder.run("convert a.cgm --pair-xcf -o de.cgm", 0).says("style properties have no place");
    assert!(folder.run("info de.cgm", 0).text().contains("Dichtung"));
    assert_eq!(
        folder.run("render de.cgm -o -", 0).stdout,
        folder.run("render a.cgm -o -", 0).stdout
    );
    assert_eq!(
        folder.run("info a.cgm --format json", 0).stdout,
        folder.run("info a.cgm --json", 0).stdout
    );
}

#[test]
fn a_companion_is_for_the_picture_that_is_chosen() {
    let folder = Folder::new();
    folder.write("two.cgm", [Cgm::new(9, 9).finish(), parts()].concat());
    folder.write("hide.xcf", HIDE_LEFT);
    folder.run("info two.cgm --format xcf", 0).says("give 'two.cgm#pictseqno(2)'");
    assert!(folder.run("info two.cgm#pictseqno(2) --format xcf", 0).text().contains("Left seal"));
    folder.run("convert two.cgm --picture 2 --xcf hide.xcf -o one.cgm --strict", 0);
    folder.run("convert two.cgm#pictseqno(2) --xcf hide.xcf -o both.cgm --strict", 0);
    for image in [folder.render("one.cgm"), folder.render("both.cgm --picture 2")] {
        assert_eq!((image.at(25, 50), image.at(75, 50)), (IS_WHITE, IS_BLUE));
    }
}

#[test]
fn callouts_and_their_titles_go_into_the_figures_of_a_delivery() {
    let (folder, set) = (Folder::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/examples/s1000d"));
    for entry in fs::read_dir(set).unwrap().map(Result::unwrap) {
        folder.write(folder.path("set").join(entry.file_name()), fs::read(entry.path()).unwrap());
    }
    folder.run("convert set -o out --callouts --s1000d set --strict", 0);
    let figure = "ICN-PUMP0-00002-001-01.CGM";
    let tips = |arguments: String| {
        let xcf = folder.run(&format!("info --format xcf {arguments}"), 0);
        let tips = xcf.text().lines().filter_map(|line| line.split(" region=").next());
        tips.filter(|line| line.contains("screentip")).map(String::from).collect::<Vec<_>>()
    };
    let written = tips(format!("out/{figure}"));
    assert!(written.iter().any(|line| line.contains("callout-3")));
    assert_eq!(written, tips(format!("set/{figure} --callouts --s1000d set")));
    let [before, after] =
        ["set", "out"].map(|it| folder.run(&format!("render {it}/{figure} -o -"), 0));
    assert_eq!(before.stdout, after.stdout);
}
