//! Finding and reading the S1000D modules that `--s1000d` names.

use std::{
    collections::{BTreeSet, HashSet},
    fs,
    path::{Path, PathBuf},
    ptr,
};

use clap::ValueHint;
use webcgm::{
    Budget, Document, Limit,
    s1000d::{DataSet, Module},
};

use crate::{
    allowance::Allowance,
    console,
    failure::{About, Failure, Outcome},
    figure, folder, input,
};

/// Why a file that is named as a module is refused.
pub const NOT_A_MODULE: &str = "not an S1000D data module or ICN metadata file: its root is neither <dmodule> nor <icnMetadataFile>";

#[derive(clap::Args)]
pub struct ModuleArguments {
    /// An S1000D data module, parts catalogue or ICN metadata file, or a folder of them; may be
    /// repeated
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub s1000d: Vec<PathBuf>,
}

pub struct Modules {
    pub set: DataSet,
    /// The names of those that were given one by one, and so are expected to mention the figure.
    named: BTreeSet<String>,
    /// Every XML file that was looked at.
    pub files: Vec<PathBuf>,
    /// Those in folders that could not be read, each with its name.
    pub unread: Vec<(String, Failure)>,
}

impl ModuleArguments {
    /// Reads the modules, and prints their warnings. `None` if none are asked for.
    pub fn load(&self, allowance: &Allowance) -> Outcome<Option<Modules>> {
        let (mut modules, mut seen) = (Vec::new(), HashSet::new());
        let (mut named, mut files, mut unread) = (BTreeSet::new(), Vec::new(), Vec::new());
        // What is kept of them all counts against one limit, and each has a deadline of its own.
        let budget = allowance.budget();
        let read = |path: &Path| read(path, &allowance.timed(&budget));
        for argument in &self.s1000d {
            let mut found = Vec::new();
            if argument.is_dir() {
                for path in folder::files_in(argument, |path| folder::has_extension(path, "xml")) {
                    let name = path.as_ref().unwrap_or(argument).display().to_string();
                    files.extend(path.as_ref().ok().cloned());
                    match path.and_then(|path| Ok(read(&path)?.map(|module| (path, module)))) {
                        Ok(module) => found.extend(module),
                        Err(failure) => unread.push((name, failure)),
                    }
                }
            } else {
                let module =
                    read(argument)?.ok_or_else(|| Failure::of(argument.display(), NOT_A_MODULE))?;
                files.push(argument.clone());
                found.push((argument.clone(), module));
            }
            if found.is_empty() {
                unread.iter().for_each(|(_, failure)| failure.print());
                let reason = "no S1000D data module or ICN metadata file is in it";
                return Err(Failure::of(argument.display(), reason));
            }
            found.retain(|(path, _)| seen.insert(fs::canonicalize(path).unwrap_or(path.clone())));
            let own = found.iter().filter(|(path, _)| path == argument);
            named.extend(own.map(|(_, module)| module.name().to_owned()));
            modules.extend(found.into_iter().map(|(_, module)| module));
        }
        let set = DataSet::new(modules);
        let kept: HashSet<_> = set.modules().iter().map(Module::name).collect();
        for name in named.iter().filter(|name| !kept.contains(name.as_str())) {
            console::warn(name, ["a later issue of this module is read in its place"]);
        }
        set.modules().iter().for_each(|module| console::warn(module.name(), module.warnings()));
        Ok((!self.s1000d.is_empty()).then_some(Modules { set, named, files, unread }))
    }
}

fn read(path: &Path, budget: &Budget) -> Outcome<Option<Module>> {
    let name = path.display().to_string();
    let bytes = input::read_file(path, Limit::XmlBytes, budget).map_err(|it| it.about(&name))?;
    Module::parse_within(&name, &bytes, budget).about(&name)
}

impl Modules {
    /// A module by itself, as a request to the server names one.
    #[cfg(feature = "serve")]
    pub fn of(module: Module) -> Self {
        Self {
            set: DataSet::new([module]),
            named: BTreeSet::new(),
            files: Vec::new(),
            unread: Vec::new(),
        }
    }

    /// Warns of the files that could not be read, and gives the number of all warnings of loading.
    pub fn warn_of_unread(&self) -> usize {
        for message in self.unread.iter().filter_map(|(_, failure)| failure.message()) {
            console::note(format_args!("warning: {message}; the file is skipped"));
        }
        self.unread.len() + self.set.modules().iter().map(|it| it.warnings().len()).sum::<usize>()
    }

    /// Applies them to the figure in `file`.
    pub fn apply(
        &self,
        document: &mut Document,
        file: Option<&str>,
        warnings: &mut Vec<String>,
    ) -> webcgm::Result<()> {
        // If there are none, the library says so.
        let own = self.set.modules_of(document.metafile(), file);
        let named = self
            .set
            .modules()
            .iter()
            .filter(|it| !own.is_empty() && self.named.contains(it.name()));
        let others = named.filter(|&module| !own.iter().any(|&own| ptr::eq(own, module)));
        warnings
            .extend(others.map(|module| format!("{} does not mention this figure", module.name())));
        warnings.extend(figure::texts(document.apply_s1000d(&self.set, file)?));
        Ok(())
    }
}
