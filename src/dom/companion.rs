//! Applying a companion file (5.3).

use super::id::Slot;
use super::{
    Attribute, AttributeName, Document, Exception, NodeId, StructureKind, Style, StyleProperty,
    strings,
};
use crate::base::{Limit, Result, Warning, WarningKind, Warnings};
use crate::model;
use crate::xcf::{self, Binding, Content, Target};

/// What one setting, link or XML node counts for against [`Limit::XmlBytes`], beside its text.
const BYTES_PER_ITEM: u64 = 32;

enum Setting {
    Style(Style),
    Attribute(Attribute),
    PictureVisibility(bool),
}

impl Document {
    /// Applies an XML companion file to the current picture.
    ///
    /// An element whose target is not in the picture, and an attribute with a bad name or value,
    /// are ignored with a warning.
    ///
    /// # Errors
    ///
    /// If the file is not well-formed, its root is not `webcgm`, or it exceeds the metafile's
    /// [`Limits`](crate::Limits). The document has then not changed.
    #[doc(alias = "applyCompanionFile")]
    pub fn apply_companion(&mut self, xml: &[u8]) -> Result<Vec<Warning>> {
        let metafile = self.metafile().clone();
        let (limits, picture) = (&metafile.0.limits, &metafile.0.pictures[self.picture().index()]);
        let mut warnings = Warnings::default();
        let bindings = xcf::read(xml, limits, &mut warnings)?;
        // One `bindByName` can reach every structure, so the limit holds for the copies too.
        bindings.iter().try_fold(0_u64, |spent, binding| {
            let copies = targets(picture, &binding.target).size_hint().0 as u64;
            let spent = spent.saturating_add(copies.saturating_mul(cost(binding)));
            limits
                .check(Limit::XmlBytes, spent)
                .map(|()| spent)
                .map_err(|it| it.at(binding.location))
        })?;
        for binding in &bindings {
            self.bind(picture, binding, &mut warnings);
        }
        Ok(warnings.into_vec())
    }

    fn bind(&mut self, picture: &model::Picture, binding: &Binding, warnings: &mut Warnings) {
        let mut warn = |kind, message: String| warnings.push(kind, binding.location, message);
        let mut slots = targets(picture, &binding.target).peekable();
        match (slots.peek(), &binding.target) {
            (None, Target::Id(id, _)) => {
                return warn(
                    WarningKind::NotFound,
                    format!("no layer or object has the id '{id}'"),
                );
            }
            (None, Target::Name(name)) => {
                return warn(
                    WarningKind::NotFound,
                    format!("no layer or object has the name '{name}'"),
                );
            }
            _ => {}
        }
        let mut ignore =
            |reason: Exception| warn(WarningKind::BadValue, format!("{reason}; it is ignored"));
        let settings: Vec<_> =
            settings(binding).filter_map(|it| it.map_err(&mut ignore).ok()).collect();
        // Rule 7: a name may stand for layers and objects, each of which takes what applies to it.
        let by_name = matches!(binding.target, Target::Name(_));
        for slot in slots {
            let node = NodeId::new(self.picture().index(), slot);
            for setting in &settings {
                let result = match setting {
                    Setting::Style(style) => self.set_style(node, style.clone()),
                    Setting::Attribute(attribute) => {
                        let result = self.set_attribute(node, attribute.clone());
                        if by_name { Ok(()) } else { result }
                    }
                    Setting::PictureVisibility(visible) => {
                        self.set_picture_visibility(*visible);
                        Ok(())
                    }
                };
                result.unwrap_or_else(&mut ignore);
            }
            self.attach(slot, &binding.foreign);
        }
    }

    fn attach(&mut self, target: Slot, foreign: &[xcf::Foreign]) {
        let metadata = &mut self.current_mut().metadata;
        let mut slots = Vec::with_capacity(foreign.len());
        for node in foreign {
            let owner = node.parent.map_or(target, |parent| slots[parent]);
            slots.push(metadata.add(owner, node.content.clone()));
        }
    }
}

fn targets<'a>(
    picture: &'a model::Picture,
    target: &Target,
) -> impl Iterator<Item = Slot> + use<'a> {
    let (structures, layers): (&[_], &[_]) = match target {
        Target::Picture => (&[], &[]),
        Target::Id(id, _) => (picture.structures_with_id(id), &[]),
        Target::Name(name) => {
            (picture.structures_with_name(name), picture.structures_with_layer_name(name))
        }
    };
    let root = matches!(target, Target::Picture).then_some(Slot::Picture);
    root.into_iter().chain(structures.iter().chain(layers).copied().map(Slot::Structure))
}

fn cost(binding: &Binding) -> u64 {
    let settings = binding.settings.iter().map(|(_, value)| value.len());
    let links =
        binding.links.iter().map(|link| link.uri.len() + link.title.len() + link.behavior.len());
    let foreign = binding.foreign.iter().map(|node| match &node.content {
        Content::Attribute(name, _) => name.namespace.len() + name.qualified.len(),
        Content::Element(_) | Content::Text(_) => 0,
    });
    settings
        .chain(links)
        .chain(foreign)
        .fold(BYTES_PER_ITEM, |sum, text| sum + BYTES_PER_ITEM + text as u64)
}

fn settings(binding: &Binding) -> impl Iterator<Item = Result<Setting, Exception>> {
    let links = (!binding.links.is_empty()).then(|| Attribute::Links(binding.links.clone()));
    let links = links.map(|links| Ok(Setting::Attribute(links)));
    binding.settings.iter().map(|(name, value)| setting(&binding.target, name, value)).chain(links)
}

fn setting(target: &Target, name: &str, value: &str) -> Result<Setting, Exception> {
    if name.parse::<StyleProperty>().is_ok() {
        return Style::parse(name, value).map(Setting::Style);
    }
    let allowed = |name: AttributeName, kind: Option<&StructureKind>| {
        use AttributeName::{Content, LayerName, Links, Names};
        !matches!(name, Content | LayerName | Links | Names)
            && kind.is_none_or(|kind| name.applies_to(kind))
    };
    match (target, name.parse()) {
        (Target::Picture, _) if name == "pictureVisibility" => {
            let refusal = || Exception::invalid(format!("{name} takes on or off, not '{value}'"));
            strings::on_off(value).map(Setting::PictureVisibility).ok_or_else(refusal)
        }
        (Target::Id(_, kind), Ok(known)) if allowed(known, kind.as_ref()) => {
            Attribute::parse(name, value).map(Setting::Attribute)
        }
        (Target::Name(_), Ok(known)) if allowed(known, None) => {
            Attribute::parse(name, value).map(Setting::Attribute)
        }
        _ => Err(Exception::invalid(format!("the DTD gives this element no attribute '{name}'"))),
    }
}
