//! Seeds for the parsers of what may stand around a metafile.

use testkit::wrappers::{Nitf, cals, macbinary, ncar};
use testkit::{Cgm, gzip};

fn small() -> Cgm {
    Cgm::bare().description("NITF/CGM").polyline(&[(10, 10), (2570, 9000)]).text((9, 9), "A\n")
}

const TEXT: &[u8] =
    b"BEGMF 'a'; BEGPIC ''; BEGPICBODY; TEXT 0 0 final '\xce\xa9'; ENDPIC; ENDMF;\n";

pub fn nitf_seeds() -> Vec<Vec<u8>> {
    let graphics: &[(char, &[u8])] = &[('C', &small().finish()), ('B', b"bits"), ('C', TEXT)];
    let versions =
        [("NITF02.00", true), ("NITF02.00", false), ("NITF02.10", false), ("NSIF01.00", false)];
    versions
        .map(|(version, has_event)| {
            Nitf { version, has_event, images: &[b"image"], graphics }.finish()
        })
        .into()
}

pub fn ncar_seeds() -> Vec<Vec<u8>> {
    let bytes = small().finish();
    let short = ncar(1436, &bytes)[..bytes.len() + 4].to_vec();
    vec![short, ncar(50, &bytes), ncar(1436, &bytes.repeat(2))]
}

/// Headers, joined metafiles, both ways to pad partitions, and converted line ends.
pub fn layered_seeds() -> Vec<Vec<u8>> {
    let bytes = small().finish();
    let converted =
        bytes.iter().flat_map(|it| if *it == b'\n' { b"\r\n" } else { std::slice::from_ref(it) });
    vec![
        macbinary("a.cgm", &bytes),
        macbinary("plot", &ncar(1436, &bytes)),
        cals(16, 80, &bytes),
        cals(80, 800, TEXT),
        [&bytes, &b"\0\x1a"[..], TEXT, &bytes, &cals(16, 80, &bytes)].concat(),
        [gzip(TEXT, 6), gzip(&bytes, 6)].concat(),
        small().partitioned(3).finish(),
        small().partitioned(5).padding_each_partition(true).finish(),
        converted.copied().collect(),
    ]
}
