//! Bad input gets a clear error, and leaves no output.

use testkit::{Cgm, RED};

use crate::fixture::{Folder, parts};

#[test]
fn bad_coordinates_and_options_are_usage_errors() {
    let folder = Folder::with(parts());
    for (options, reason) in [
        ("", "--at"),
        ("--at 48", "write LAT,LON"),
        ("--at 48,16,1,2", "write LAT,LON"),
        ("--at 48N,16E", "write LAT,LON"),
        ("--at NaN,16", "write LAT,LON"),
        ("--at 151.2,-33.9", "latitude"),
        ("--at 0,180.1", "longitude"),
        ("--at 0,0,1e7", "height"),
        ("--at 0,0 --heading inf", "degrees"),
        ("--at 0,0 --scale 500", "1:500"),
        ("--at 0,0 --scale 1:0", "1:500"),
        ("--at 0,0 --offset 1,2,3", "--offset needs"),
        ("--corners 1,1 1,1", "same latitude and longitude"),
        ("--corners 0,180 0,-180", "same latitude and longitude"),
        ("--corners 0,0 0,180", "1,000 km"),
        ("--corners 1,1,5 1,1.1", "both corners"),
        ("--corners 1,1,5 1,1.1,0 --upright", "lower left corner comes first"),
        ("--corners 1,1 1,1.1 --heading 5", "cannot be used with"),
        ("--marker m.png", "--marker is for ARML"),
        ("--marker m.png --marker-size 1e-9", "0.001"),
        ("--space s", "--space is for POML"),
    ] {
        folder.refuse(&format!("a.cgm -o b.slpk {options}"), 2, reason);
    }
    folder.refuse("a.cgm --at 0,0 -o b.png", 2, ".arml, .poml or .slpk");
}

#[test]
fn what_cannot_be_placed_is_an_error() {
    let folder = Folder::with(parts());
    folder.write("junk.cgm", "junk");
    folder.write("bad.xcf", "<webcgm>");
    for output in ["b.arml", "b.poml", "b.slpk"] {
        for (arguments, reason) in [
            ("junk.cgm", "junk.cgm"),
            ("a.cgm --xcf bad.xcf", "bad.xcf"),
            ("a.cgm --picture 2", "it has 1 picture"),
            ("a.cgm --scale 1:1e300", "1,000 km"),
            ("a.cgm --scale 1e300:1e-300", "1 mm"),
            ("a.cgm --dpi 1e300", "a lower --dpi"),
            ("a.cgm#nothing --strict --dpi 10", "--strict"),
            ("a.cgm --timeout 1e-9", "--timeout"),
        ] {
            folder.refuse(&format!("{arguments} --at 0,0 -o {output}"), 1, reason);
        }
    }
    folder.refuse("a.cgm --upright --corners 0,0,0 0,1,1e-7 -o b.poml", 1, "micrometre");
    folder.refuse("a.cgm --at 0,0 -o no/b.slpk", 1, "there is no folder");
    folder.refuse("a.cgm --at 0,0 --dpi 9000 --limit memory-bytes=8M -o b.slpk", 1, "memory-bytes");
}

/// The library takes a picture with no size to be 297 mm long, which an A4 sheet really is.
#[test]
fn only_a_metric_picture_has_a_physical_size() {
    let (a4, place) = (|| Cgm::new(297, 210), "a.cgm --at 0,0,0 --dpi 10 -o b.arml");
    let unscaled = || a4().without(2, 1);
    let second = |first: Cgm| first.next_picture("b", 297, 210);
    for (figure, options, has_size) in [
        (a4(), "", true),
        (a4().abstract_scaling(), "", false),
        (a4().abstract_scaling(), "--scale 1:5", false),
        (a4().abstract_scaling(), "--size 0.297", true),
        (a4().scaling_mode(0), "", false),
        (a4().vdc_extent((0, 0), (297, 0)), "", false),
        (second(a4().vdc_extent((5, 5), (5, 5))), "--picture 2", true),
        (unscaled(), "", false),
        (unscaled().metafile_id("\nSCALEMODE metric 1;\n"), "", false),
        (unscaled().defaults(|cgm| cgm.scaling_mode(1)), "", true),
        (second(a4().abstract_scaling()), "--picture 2", true),
        (second(a4()).abstract_scaling(), "--picture 2", false),
    ] {
        let folder = Folder::with(figure);
        if has_size {
            folder.run(&format!("{place} {options}"));
            assert!(folder.text("b.arml").contains("<width>0.297</width>"));
        } else {
            folder.refuse(
                &format!("{place} {options}"),
                1,
                "a.cgm: the picture has no physical size",
            );
            folder.run("a.cgm --corners 0,0,0 0.001,0.001,0 --dpi 10 -o b.slpk");
        }
    }
}

#[test]
fn no_input_is_overwritten_and_a_failure_keeps_the_old_output() {
    let folder = Folder::with(parts());
    folder.write("b.arml.png", "marker");
    folder.write("c.slpk", parts().finish());
    folder.refuse("a.cgm --marker b.arml.png -o b.arml", 1, "it is an input");
    folder.refuse("c.slpk --at 0,0 -o c.slpk", 1, "it is an input");
    folder.refuse("a.cgm#nothing --strict --at 0,0 -o c.slpk", 1, "--strict");
    assert_eq!(folder.text("b.arml.png"), "marker");
    assert_eq!(folder.read("c.slpk"), parts().finish());
}

#[test]
fn the_features_of_a_tile_count_against_the_memory() {
    let strip = |cgm: Cgm, at: i32| {
        let (along, corner) = (f64::from(at / 2) * 0.5, f64::from(at / 2) * 0.5 + 0.25);
        let (from, to) =
            [((along, 0.0), (corner, 100.0)), ((0.0, along), (100.0, corner))][at as usize % 2];
        cgm.grobject(&format!("s{at}"), |cgm| cgm.name("1").solid(RED).rectangle(from, to))
    };
    let folder = Folder::with(Cgm::new(100, 100).each(0..400, strip));
    folder.refuse("a.cgm --at 0,0 --dpi 125 --limit memory-bytes=40M -o b.slpk", 1, "memory-bytes");
}
