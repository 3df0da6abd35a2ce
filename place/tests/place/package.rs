//! The files of a scene layer package.

use std::{
    collections::BTreeMap,
    io::{Cursor, Read},
};

use flate2::read::GzDecoder;
use md5::{Digest, Md5};
use serde_json::Value;
use testkit::Cgm;
use zip::{CompressionMethod, ZipArchive};

use crate::fixture::{Folder, Png, parts};

/// The files by their paths, unpacked and without `.gz`.
pub struct Package(pub BTreeMap<String, Vec<u8>>);

impl Package {
    pub fn open(folder: &Folder, name: &str) -> Self {
        let mut archive = ZipArchive::new(Cursor::new(folder.read(name))).unwrap();
        let count = archive.len();
        let file = |index| {
            let (mut file, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
            let path = String::from_utf8(file.name_raw().into()).unwrap();
            match path.strip_suffix(".gz") {
                Some(_) => GzDecoder::new(file).read_to_end(&mut bytes).unwrap(),
                None => file.read_to_end(&mut bytes).unwrap(),
            };
            (path.trim_end_matches(".gz").to_owned(), bytes)
        };
        Self((0..count).map(file).collect())
    }

    pub fn json(&self, path: &str) -> Value {
        serde_json::from_slice(&self.0[path]).unwrap()
    }

    /// The entries of all node pages.
    pub fn nodes(&self) -> Vec<Value> {
        let paths = (0..).map(|page| format!("nodepages/{page}.json"));
        let pages = paths.take_while(|path| self.0.contains_key(path)).map(|path| self.json(&path));
        pages.flat_map(|page| page["nodes"].as_array().unwrap().clone()).collect()
    }

    pub fn texture(&self, node: usize) -> Png {
        Png::decode(&self.0[&format!("nodes/{node}/textures/0.png")])
    }

    /// The values that a node's features have in a field of text.
    pub fn strings(&self, node: usize, field: &str) -> Vec<String> {
        let layer = self.json("3dSceneLayer.json");
        let mut storage = layer["attributeStorageInfo"].as_array().unwrap().iter();
        let key = storage.find(|it| it["name"] == field).unwrap()["key"].as_str().unwrap();
        let bytes = &self.0[&format!("nodes/{node}/attributes/{key}/0.bin")];
        let word = |index: usize| u32::from_le_bytes(bytes.as_chunks().0[index]) as usize;
        let text = str::from_utf8(&bytes[8 + 4 * word(0)..]).unwrap();
        let strings: Vec<_> = text.split_terminator('\0').map(str::to_owned).collect();
        assert_eq!((strings.len(), text.len()), (word(0), word(1)));
        assert!(strings.iter().enumerate().all(|(index, it)| it.len() + 1 == word(2 + index)));
        strings
    }
}

#[test]
fn the_hash_table_is_last_and_leads_to_each_file() {
    let folder = Folder::with(parts());
    folder.run("a.cgm --at 1,2,3 --dpi 200 -o b.slpk");
    let bytes = folder.read("b.slpk");
    assert_eq!(&bytes[bytes.len() - 42..][..4], b"PK\x06\x07", "it is not ZIP64");
    let mut archive = ZipArchive::new(Cursor::new(&bytes)).unwrap();
    let (count, mut expected) = (archive.len(), Vec::new());
    for index in 0..count - 1 {
        let file = archive.by_index(index).unwrap();
        let (start, key) = (file.header_start(), Md5::digest(file.name_raw().to_ascii_lowercase()));
        assert_eq!(file.compression(), CompressionMethod::Stored);
        // A reader that comes by the table has only the local header to tell it the size.
        assert_eq!(bytes[start as usize + 18..][..4], (file.size() as u32).to_le_bytes());
        let halves = key.as_chunks().0;
        expected.push([u64::from_le_bytes(halves[0]), u64::from_le_bytes(halves[1]), start]);
    }
    expected.sort();
    assert_eq!(archive.by_index(count - 1).unwrap().name_raw(), b"@specialIndexFileHASH128@");
    let expected: Vec<_> = expected.iter().flatten().flat_map(|it| it.to_le_bytes()).collect();
    assert_eq!(Package::open(&folder, "b.slpk").0["@specialIndexFileHASH128@"], expected);
}

/// At 254 dpi a tile is 49.6 mm, so 2 m by 40 mm has levels of 41, 21, 11, 6, 3, 2 and 1 tiles.
#[test]
fn both_versions_describe_one_tree() {
    let folder = Folder::with(Cgm::new(2000, 40));
    folder.run("a.cgm --at 1,2,3 --dpi 254 -o b.slpk");
    let package = Package::open(&folder, "b.slpk");
    let nodes = package.nodes();
    assert_eq!((nodes.len(), &package.json("metadata.json")["nodeCount"]), (86, &86.into()));
    assert_eq!(package.json("nodepages/0.json")["nodes"].as_array().unwrap().len(), 64);
    assert!(nodes[0].get("mesh").is_none(), "the root has no geometry");
    let id = |index: &Value| if *index == 0 { "root".into() } else { index.to_string() };
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    for (index, node) in nodes.iter().enumerate() {
        let folder = format!("nodes/{}", id(&node["index"]));
        let old = package.json(&format!("{folder}/3dNodeIndexDocument.json"));
        assert_eq!((&node["index"], &node["obb"]), (&index.into(), &old["obb"]));
        let (children, old_children) = (list(&node["children"]), list(&old["children"]));
        assert_eq!(children.len(), old_children.len());
        for (child, old_child) in children.iter().zip(old_children) {
            assert_eq!(old_child["href"], format!("../{child}"));
            assert_eq!(nodes[child.as_u64().unwrap() as usize]["parentIndex"], index);
        }
        if index > 0 {
            assert_eq!(old["parentNode"]["id"], id(&node["parentIndex"]));
            assert_eq!(node["lodThreshold"], old["lodSelection"][1]["maxError"]);
            let [width, height] = package.texture(index).size;
            assert!(width.is_power_of_two() && height.is_power_of_two());
            let shared = package.json(&format!("{folder}/shared/sharedResource.json"));
            assert_eq!(shared["textureDefinitions"][index.to_string()]["images"][0]["size"], width);
            let features = package.json(&format!("{folder}/features/0.json"));
            assert_eq!(features["featureData"][0]["geometries"][0]["params"]["faceRange"][1], 1);
        }
    }
}

#[test]
fn the_bytes_depend_on_the_content_and_not_on_the_threads() {
    let folder = Folder::with(parts());
    let version = |options: &str, name: &str| {
        folder.run(&format!("a.cgm --at 1,2,3 --dpi 300 {options} -o {name}"));
        Package::open(&folder, name).json("3dSceneLayer.json")["version"].clone()
    };
    assert_eq!(version("--jobs 1", "b.slpk"), version("--jobs 5", "c.slpk"));
    assert_eq!(folder.read("b.slpk"), folder.read("c.slpk"));
    assert_ne!(version("", "b.slpk"), version("--layer Art=off", "c.slpk"));
}

/// As one image, the plot would have 119 MB of pixels.
#[test]
fn a_long_plot_is_never_in_memory_whole() {
    let folder = Folder::with(Cgm::new(99, 3000));
    folder.run("a.cgm --at 1,2,3 --dpi 254 --jobs 2 --limit memory-bytes=16M --limit output-pixels=300000 -o b.slpk");
    let nodes = Package::open(&folder, "b.slpk").nodes();
    assert_eq!(nodes.iter().filter(|node| node["children"][0].is_null()).count(), 2 * 61);
}

#[test]
fn no_background_makes_the_material_a_mask() {
    let folder = Folder::with(parts());
    for (options, mode, corner) in [("", "opaque", 0xff), ("--background none", "mask", 0)] {
        folder.run(&format!("a.cgm --at 1,2,3 --dpi 50 {options} -o b.slpk"));
        let package = Package::open(&folder, "b.slpk");
        assert_eq!(package.json("3dSceneLayer.json")["materialDefinitions"][0]["alphaMode"], mode);
        assert_eq!(package.texture(1).at(0.0, 0.0) & 0xff, corner);
    }
}
