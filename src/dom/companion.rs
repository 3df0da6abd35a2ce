//! Applying a companion file (5.3).

use super::{
    Attribute, AttributeName, Document, Exception, NodeId, StructureKind, Style, StyleProperty,
    id::Slot,
    state::{BYTES_PER_CHANGED, BYTES_PER_NODE},
    strings,
};
use crate::{
    base::{Budget, Limit, Result, Warning, WarningKind, Warnings},
    companion::xcf::{self, Binding, Content, Target},
    scene::model::{self, Key},
};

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
    /// If the file is not well-formed, its root is not `webcgm`, it exceeds a limit, or the
    /// document's [`Budget`] runs out. The document has then not changed.
    #[doc(alias = "applyCompanionFile")]
    pub fn apply_companion(&mut self, xml: &[u8]) -> Result<Vec<Warning>> {
        let (metafile, budget) = (self.metafile().clone(), self.job().stage());
        let picture = &metafile.0.pictures[self.picture().index()];
        let mut warnings = Warnings::default();
        let (bindings, _held) = xcf::read(xml, &budget, &mut warnings)?;
        budget.afford(weigh(picture, &bindings, &budget)?)?;
        // Only the host's budget can stop it now.
        let before = self.is_in_job().then(|| self.current_mut().clone());
        let bound = bindings.iter().try_for_each(|binding| {
            self.bind(picture, binding, &budget, &mut warnings)
                .map_err(|it| it.at(binding.location))
        });
        if let (Err(_), Some(before)) = (&bound, before) {
            *self.current_mut() = before;
        }
        bound.map(|()| warnings.into_vec())
    }

    fn bind(
        &mut self,
        picture: &model::Picture,
        binding: &Binding,
        budget: &Budget,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let mut warn = |kind, message: String| warnings.push(kind, binding.location, message);
        let mut slots = targets(picture, &binding.target, budget)?.peekable();
        budget.tick(cost(binding) as usize)?;
        let sought = match &binding.target {
            Target::Id(id, _) => Some(("id", id)),
            Target::Name(name) => Some(("name", name)),
            Target::Picture => None,
        };
        if let (None, Some((what, value))) = (slots.peek(), sought) {
            warn(WarningKind::NotFound, format!("no layer or object has the {what} '{value}'"));
            return Ok(());
        }
        let mut ignore =
            |reason: Exception| warn(WarningKind::BadValue, format!("{reason}; it is ignored"));
        let settings: Vec<_> =
            settings(binding).filter_map(|it| it.map_err(&mut ignore).ok()).collect();
        // Rule 7: a name may stand for layers and objects, each of which takes what applies to it.
        let by_name = matches!(binding.target, Target::Name(_));
        // The targets share the text of their metadata.
        self.current_mut().account(0, binding.foreign.iter().map(|it| it.content.bytes()).sum());
        let steps = cost(binding) as usize;
        for slot in slots {
            budget.tick(steps)?;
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
            self.attach(slot, &binding.foreign, budget)?;
        }
        Ok(())
    }

    fn attach(&mut self, target: Slot, foreign: &[xcf::Foreign], budget: &Budget) -> Result<()> {
        let state = self.current_mut();
        let mut slots = Vec::with_capacity(foreign.len());
        for node in foreign {
            let owner = node.parent.map_or(target, |parent| slots[parent]);
            slots.push(state.add_metadata(owner, node.content.clone()));
            budget.tick(32)?;
        }
        Ok(())
    }
}

/// Gives the memory that applying `bindings` can take. One `bindByName` can reach every structure,
/// so the limit on XML holds for the copies too.
fn weigh(picture: &model::Picture, bindings: &[Binding], budget: &Budget) -> Result<usize> {
    /// A number of two bytes in a region becomes eight, in a list that may have twice the room.
    const PER_BYTE: u64 = 8;
    let (mut copied, mut memory) = (0_u64, 0_u64);
    let mut is_changed = vec![false; picture.structures.len()];
    for binding in bindings {
        let (cost, nodes) = (cost(binding), (binding.foreign.len() * BYTES_PER_NODE) as u64);
        let slots = targets(picture, &binding.target, budget)?;
        let copies = slots.size_hint().0 as u64;
        copied = copied.saturating_add(copies.saturating_mul(cost));
        budget.check(Limit::XmlBytes, copied).map_err(|it| it.at(binding.location))?;
        memory = memory.saturating_add(copies.saturating_mul(cost * PER_BYTE + nodes));
        for slot in slots {
            if let Slot::Structure(id) = slot
                && !std::mem::replace(&mut is_changed[id.index()], true)
            {
                let own = BYTES_PER_CHANGED + picture.structures[id].attributes.bytes();
                memory = memory.saturating_add(own as u64);
                budget.tick(own / 64)?;
            }
        }
        budget.tick(64)?;
    }
    Ok(usize::try_from(memory).unwrap_or(usize::MAX))
}

fn targets<'a>(
    picture: &'a model::Picture,
    target: &Target,
    budget: &Budget,
) -> Result<impl Iterator<Item = Slot> + use<'a>> {
    let with = |key| picture.structures_with(key, budget);
    let (structures, layers): (&[_], &[_]) = match target {
        Target::Picture => (&[], &[]),
        Target::Id(id, _) => (with(Key::Id(id))?, &[]),
        Target::Name(name) => (with(Key::Name(name))?, with(Key::LayerName(name))?),
    };
    let root = matches!(target, Target::Picture).then_some(Slot::Picture);
    Ok(root.into_iter().chain(structures.iter().chain(layers).copied().map(Slot::Structure)))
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
