//! Finding the modules of a figure.

use std::collections::HashMap;

use super::{
    keys::{icn_key, is_icn},
    module::{Figure, Module, Part},
};
use crate::scene::model::Metafile;

/// Modules, indexed by the figures that they mention: a common source database (CSDB), or a part
/// of one. It can be shared between threads.
#[derive(Clone, Debug, Default)]
pub struct DataSet {
    modules: Vec<Module>,
    /// For each ICN, the places of a module and of a figure in it.
    uses: HashMap<String, Vec<(usize, usize)>>,
    /// For each manufacturer and part number, the places of a module and of its entry.
    repository: HashMap<(Option<String>, Option<String>), (usize, usize)>,
}

impl DataSet {
    /// Of several issues of one module in one language, only the latest is kept. Where
    /// modules disagree, the earlier in `modules` holds.
    pub fn new(modules: impl IntoIterator<Item = Module>) -> Self {
        let mut set = Self { modules: modules.into_iter().collect(), ..Self::default() };
        let identity = |module: &Module| (module.code.clone(), module.variant.clone());
        let mut latest = HashMap::new();
        for module in &set.modules {
            let issue = latest.entry(identity(module)).or_insert(module.issue);
            *issue = module.issue.max(*issue);
        }
        set.modules.retain(|it| it.code.is_empty() || it.issue == latest[&identity(it)]);
        for (place, module) in set.modules.iter().enumerate() {
            for (index, figure) in module.figures.iter().enumerate() {
                figure.keys().for_each(|key| set.uses.entry(key).or_default().push((place, index)));
            }
            for (index, part) in module.repository.iter().enumerate() {
                let key = (part.manufacturer.clone(), part.number.clone());
                set.repository.entry(key).or_insert((place, index));
            }
        }
        set
    }

    /// The modules that it has kept, in order.
    pub fn modules(&self) -> &[Module] {
        &self.modules
    }

    /// The modules that mention a figure, in order.
    ///
    /// The figure is known by the name of its `file`, which may be a path or an address. Unless
    /// that is an ICN, the metafile's id is tried next, and then an ICN that is drawn in it.
    pub fn modules_of(&self, metafile: &Metafile, file: Option<&str>) -> Vec<&Module> {
        let uses = self.uses_of(metafile, file).chunk_by(|one, other| one.0 == other.0);
        uses.map(|uses| &self.modules[uses[0].0]).collect()
    }

    /// The places of each module that mentions a figure, and of the figure in it.
    pub(crate) fn uses_of(&self, metafile: &Metafile, file: Option<&str>) -> &[(usize, usize)] {
        let texts = metafile.0.pictures.iter().flat_map(|picture| picture.texts.iter());
        let drawn = texts.map(|text| text.runs.string()).filter(|it| it.len() < 100 && is_icn(it));
        // A figure that was made from another may have kept that one's id.
        let own =
            [metafile.id()].into_iter().chain(drawn).take_while(|_| !file.is_some_and(is_icn));
        let mut names = file.into_iter().chain(own);
        names.find_map(|name| self.uses.get(&icn_key(name))).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn figure(&self, (module, figure): (usize, usize)) -> (&Module, &Figure) {
        (&self.modules[module], &self.modules[module].figures[figure])
    }

    /// How many hotspots and items are looked for in a figure that has these `uses`.
    pub(crate) fn lookups(&self, uses: &[(usize, usize)]) -> usize {
        let hotspots = uses.iter().map(|&place| self.figure(place).1.hotspots.len());
        let modules =
            uses.chunk_by(|one, other| one.0 == other.0).map(|uses| &self.modules[uses[0].0]);
        hotspots.chain(modules.map(|module| module.items.len())).sum()
    }

    /// The catalogue's own description of a part, or else that of a parts repository.
    pub(crate) fn description<'a>(&'a self, part: &'a Part) -> Option<&'a str> {
        part.description.as_deref().or_else(|| {
            let key = (part.manufacturer.clone(), Some(part.number.clone()?));
            let &(module, entry) = self.repository.get(&key)?;
            self.modules[module].repository[entry].description.as_deref()
        })
    }

    /// Says that no module mentions a figure.
    pub(crate) fn absence(&self, metafile: &Metafile, file: Option<&str>) -> String {
        let own = format!("this figure, whose metafile id is '{}'", metafile.id().trim());
        let own = if file.is_some_and(is_icn) { "this figure" } else { &own };
        let [module] = &self.modules[..] else {
            return format!("none of the {} S1000D modules mentions {own}", self.modules.len());
        };
        let others = match &module.figures[..] {
            [] => "no figure".into(),
            [only] => only.icn.clone(),
            [first, rest @ ..] => format!("{} and {} more", first.icn, rest.len()),
        };
        format!("{} does not mention {own}; it has {others}", module.name)
    }
}
