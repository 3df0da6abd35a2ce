//! S1000D modules, and the items of parts lists.

use wasm_bindgen::prelude::*;
use webcgm::s1000d::{DataSet, Module};

use crate::exception::Result;
use crate::node::handle;
use crate::session::Session;

#[wasm_bindgen]
impl Session {
    /// A module that cannot be read is a warning: the picture is still worth showing.
    #[wasm_bindgen(js_name = addModule)]
    pub fn add_module(&mut self, name: &str, xml: &[u8]) {
        match Module::parse_within(name, xml, &self.modules_budget) {
            Ok(Some(module)) => {
                module.warnings().iter().for_each(|it| self.warn(format!("{name}: {it}")));
                self.modules.push(module);
            }
            Ok(None) => self.warn(format!("{name} is not used: it is no S1000D data module")),
            Err(error) => self.warn(format!("{name} is not used: {error}")),
        }
    }

    /// Applies the modules that were added to the figure in `file`. It gives four strings for each
    /// line of their parts lists: its item, its part number, its description and its quantity.
    #[wasm_bindgen(js_name = applyModules)]
    pub fn apply_modules(&mut self, file: &str) -> Vec<String> {
        let modules = DataSet::new(std::mem::take(&mut self.modules));
        if modules.modules().is_empty() {
            return Vec::new();
        }
        match self.document_mut().apply_s1000d(&modules, Some(file)) {
            Ok(warnings) => self.note(&warnings),
            Err(error) => self.warn(format!("the S1000D modules are not used: {error}")),
        }
        (self.document().parts(&modules, Some(file)).into_iter())
            .flat_map(|part| [Some(part.item), part.number, part.description, part.quantity])
            .map(|field| field.unwrap_or_default().into())
            .collect()
    }

    /// For each item, the number of its objects and then the objects.
    #[wasm_bindgen(js_name = objectsOfItems)]
    pub fn objects_of_items(&self, items: Vec<String>) -> Result<Vec<f64>> {
        let lists = self.document().picture().objects_of_items(items)?.into_iter();
        Ok(lists
            .flat_map(|it| [it.len() as f64].into_iter().chain(it.into_iter().map(handle)))
            .collect())
    }
}
