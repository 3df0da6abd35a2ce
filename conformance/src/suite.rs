//! Finds the tests by listing the suite's folders, whose names are in no consistent letter case.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result};
use webcgm::{Aci, Document, Fonts, Metafile};

use crate::{checkpoints, scripts};

const STATIC_FOLDER: &str = "static10";
const PAGE_FOLDERS: [&str; 2] = ["20tests", "21tests"];
const SAMPLE_FOLDERS: [&str; 2] = ["../samples", "../wrapped"];
const SAMPLE_EXTENSIONS: [&str; 6] = ["cgm", "cgz", "bin", "ncgm", "ntf", "nsf"];

pub struct Suite {
    root: PathBuf,
    /// The embedded fonts and one for Chinese and Japanese, so that every machine draws the same
    /// pixels.
    pub fonts: Fonts,
    samples: Vec<PathBuf>,
    filter: Vec<String>,
}

type Preparation = dyn Fn(&mut Document) -> Result<(), String> + Send + Sync;

/// A metafile with the picture that it should give.
#[derive(Clone)]
pub struct Case {
    pub name: String,
    pub metafile: PathBuf,
    pub reference: PathBuf,
    /// The test's purpose, then what is to be verified.
    pub checkpoints: Vec<String>,
    /// Whether the reference is a screen capture at no particular scale.
    pub captured: bool,
    fonts: Fonts,
    aci: Option<PathBuf>,
    preparation: Option<Arc<Preparation>>,
}

impl Suite {
    pub fn open(root: &Path, samples: &[PathBuf], font: &Path, filter: &[String]) -> Result<Self> {
        let is_suite = root.join(STATIC_FOLDER).is_dir();
        anyhow::ensure!(is_suite, "{} has no folder {STATIC_FOLDER}", root.display());
        for samples in samples {
            anyhow::ensure!(samples.is_dir(), "{} is not a folder", samples.display());
        }
        let fonts = match read(font) {
            Ok(bytes) => Fonts::new().with_font(bytes).context(font.display().to_string())?,
            Err(error) => {
                eprintln!(
                    "warning: {error}; the Chinese and Japanese tests will fail without --cjk-font"
                );
                Fonts::new()
            }
        };
        Ok(Self {
            root: root.into(),
            fonts,
            samples: if samples.is_empty() {
                SAMPLE_FOLDERS.map(|it| root.join(it)).into()
            } else {
                samples.into()
            },
            filter: filter.iter().map(|part| part.to_lowercase()).collect(),
        })
    }

    /// Whether the filter lets a test of this name run.
    pub fn wants(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        self.filter.is_empty() || self.filter.iter().any(|part| name.contains(part))
    }

    /// Every metafile of the suite that the filter lets through.
    pub fn metafiles(&self) -> Vec<PathBuf> {
        let mut paths = self.wanted_files(&self.root);
        paths.retain(|path| has_extension(path, "cgm") || has_extension(path, "cgz"));
        paths
    }

    /// Every sample that the filter lets through.
    pub fn samples(&self) -> Vec<PathBuf> {
        let mut paths: Vec<_> = self.samples.iter().flat_map(|it| self.wanted_files(it)).collect();
        paths.retain(|path| SAMPLE_EXTENSIONS.iter().any(|kind| has_extension(path, kind)));
        paths
    }

    fn wanted_files(&self, root: &Path) -> Vec<PathBuf> {
        let folders = list(root).into_iter().filter(|path| path.is_dir());
        let paths = folders.flat_map(|folder| list(&folder)).chain(list(root));
        paths.filter(|path| self.wants(&short_name(path))).collect()
    }

    /// The static tests, and those of the later pages that show one picture.
    pub fn pictures(&self) -> Vec<Case> {
        let scripted = scripts::cases(self);
        let mut cases = self.static_cases();
        cases.extend(PAGE_FOLDERS.iter().flat_map(|folder| self.unscripted_cases(folder)));
        cases.retain(|case| scripted.iter().all(|other| other.name != case.name));
        cases.extend(scripted);
        cases
    }

    /// The file of a page such as `20tests/NUBS01` that has this extension.
    pub fn file(&self, page: &str, extension: &str) -> Option<PathBuf> {
        let (folder, name) = page.split_once('/')?;
        find(&list(&self.root.join(folder)), name, extension)
    }

    /// The picture of a page as it is loaded, if the page has a metafile and a reference.
    pub fn page_case(&self, page: &str) -> Option<Case> {
        let reference = self.file(page, "png")?;
        Some(Case {
            name: stem(&reference),
            metafile: self.file(page, "cgz").or_else(|| self.file(page, "cgm"))?,
            reference,
            checkpoints: checkpoints::of_page(&self.html(page)),
            captured: true,
            fonts: self.fonts.clone(),
            aci: self.file(page, "aci"),
            preparation: None,
        })
    }

    fn html(&self, page: &str) -> String {
        let bytes = self.file(page, "htm").and_then(|path| fs::read(path).ok());
        String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
    }

    fn static_cases(&self) -> Vec<Case> {
        let folder = self.root.join(STATIC_FOLDER);
        let images = list(&folder.join("images"));
        let mut checkpoints = checkpoints::of_static_tests(&folder.join("webCGMsuite.xml"));
        let metafiles = list(&folder).into_iter().filter(|path| has_extension(path, "cgm"));
        let case = |metafile: PathBuf| {
            let name = stem(&metafile).to_uppercase();
            let missing = || folder.join(format!("images/{name}.png"));
            Case {
                metafile,
                reference: find(&images, &name, "png").unwrap_or_else(missing),
                checkpoints: checkpoints.remove(&name).unwrap_or_default(),
                name,
                captured: false,
                fonts: self.fonts.clone(),
                aci: None,
                preparation: None,
            }
        };
        metafiles.map(case).collect()
    }

    fn unscripted_cases(&self, folder: &str) -> Vec<Case> {
        let case = |reference: &PathBuf| {
            let page = format!("{folder}/{}", stem(reference));
            let case = self.page_case(&page)?;
            // The scripts of the configuration and compression tests do no more than load the file.
            let only_loads = case.aci.is_some() || has_extension(&case.metafile, "cgz");
            (only_loads || !self.html(&page).to_lowercase().contains("<script")).then_some(case)
        };
        let files = list(&self.root.join(folder));
        files.iter().filter(|path| has_extension(path, "png")).filter_map(case).collect()
    }
}

impl Case {
    /// Has `prepare` act on the document before it is drawn, as the test's script would.
    pub fn prepared(
        self,
        prepare: impl Fn(&mut Document) -> Result<(), String> + Send + Sync + 'static,
    ) -> Self {
        Self { preparation: Some(Arc::new(prepare)), ..self }
    }

    /// The document as the reference shows it.
    pub fn document(&self) -> Result<Document, String> {
        let mut document = Document::new(&parse(&self.metafile)?);
        document.set_fonts(self.fonts.clone());
        if let Some(path) = &self.aci {
            document.set_aci(Aci::parse(&read(path)?).map_err(|error| error.to_string())?);
        }
        if let Some(prepare) = &self.preparation {
            prepare(&mut document)?;
        }
        Ok(document)
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    fs::read(path).map_err(|error| format!("{}: {error}", path.display()))
}

pub fn parse(path: &Path) -> Result<Metafile, String> {
    Metafile::parse(&read(path)?).map_err(|error| error.to_string())
}

/// A file's name with that of its folder.
pub fn short_name(path: &Path) -> String {
    let name = |path: Option<&Path>| {
        path.and_then(Path::file_name).unwrap_or_default().to_string_lossy().into_owned()
    };
    format!("{}/{}", name(path.parent()), name(Some(path)))
}

/// The entries of a folder in order of name, or none if it cannot be read.
pub fn list(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
    paths.sort_by_cached_key(|path| path.to_string_lossy().to_lowercase());
    paths
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

fn find(files: &[PathBuf], name: &str, extension: &str) -> Option<PathBuf> {
    let named =
        |path: &&PathBuf| has_extension(path, extension) && stem(path).eq_ignore_ascii_case(name);
    files.iter().find(named).cloned()
}
