//! What all requests share, and the blocking work that they ask for.

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    path::Path,
};

use axum::{
    http::{StatusCode, header},
    response::IntoResponse,
};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use webcgm::{
    Budget, Document, Limit, Limits, Metafile, PdfBuilder, PdfPage,
    check::{Delivery, Profile},
    fragment::Fragment,
    s1000d::Module,
};

use super::{
    cache::{Cache, Parsed},
    heap,
    memory::Memory,
    query::{Product, Query},
    refusal::{Answer, Refusal},
    root::{self, Entry, Root},
    workers::{Demand, Workers},
};
use crate::{
    console::{self, counted},
    figure::{self, Preparation, Selection},
    folder,
    format::Format,
    input::Companion,
    modules::{Modules, NOT_A_MODULE},
    settings::Environment,
};

/// The header that gives the number of warnings.
pub const WARNINGS: &str = "webcgm-warnings";

pub struct Site {
    pub root: Root,
    pub cache: Cache,
    pub workers: Workers,
    pub memory: Memory,
    pub limits: Limits,
    pub environment: Environment,
    /// Differs between servers that would draw the same request differently.
    pub edition: u64,
}

/// A query with the files that it names.
pub struct Order {
    query: Query,
    product: Product,
    companions: Vec<Entry>,
    module: Option<Entry>,
}

/// What an order is for.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    File(&'a Entry),
    Upload(&'a [u8]),
}

impl<'a> Input<'a> {
    /// What messages call it.
    fn label(self) -> String {
        match self {
            Self::File(entry) => entry.label(),
            Self::Upload(_) => "the request body".into(),
        }
    }

    fn path(self) -> Option<&'a Path> {
        match self {
            Self::File(entry) => Some(&entry.name),
            Self::Upload(_) => None,
        }
    }

    fn refusal(self, error: &webcgm::Error) -> Refusal {
        Refusal::of_library(&self.label(), error)
    }
}

impl Site {
    /// Finds the companion files and the module for a metafile in the folder `base`.
    pub fn order(&self, base: &Path, query: Query) -> Answer<Order> {
        let by_option = |path: &str| {
            let iri = path.replace('%', "%25");
            let from_root = |refusal| self.root.find(Path::new(""), &iri).map_err(|_| refusal);
            self.root.find(base, &iri).or_else(from_root)
        };
        let as_file = |entry: Answer<Entry>| match entry {
            Ok(entry) if entry.metadata.is_dir() => Err(Refusal::not_found(&entry.label())),
            _ => entry,
        };
        let by_fragment = query.fragment.companion().map(|iri| self.root.find(base, iri));
        let companions = query.xcf.as_deref().map(by_option).into_iter().chain(by_fragment);
        let companions = companions.map(as_file).collect::<Answer<_>>()?;
        let module = query.s1000d.as_deref().map(by_option).map(as_file).transpose()?;
        Ok(Order {
            product: query.product.unwrap_or(Product::Image(Format::Png)),
            query,
            companions,
            module,
        })
    }

    /// The entity tag of `file`, or of what `order` makes of it.
    pub fn tag(&self, file: &Entry, order: Option<&Order>) -> String {
        let mut hasher = DefaultHasher::new();
        root::stamp(&file.metadata).hash(&mut hasher);
        if let Some(Order { query, companions, module, .. }) = order {
            (self.edition, format!("{query:?}")).hash(&mut hasher);
            companions
                .iter()
                .chain(module)
                .for_each(|entry| root::stamp(&entry.metadata).hash(&mut hasher));
        }
        format!("\"{:016x}\"", hasher.finish())
    }

    /// Runs `work` within the limits and the server's memory, for as long as there is `demand`.
    pub fn job<T>(&self, demand: &Demand, work: impl Fn(&Budget) -> Answer<T>) -> Answer<T> {
        self.memory.job(&self.limits, demand, work)
    }

    /// Lends the metafile in `file`, which is parsed unless the cache has it as it is now.
    pub fn with_metafile<T>(
        &self,
        file: &Entry,
        budget: &Budget,
        use_it: impl FnOnce(&Metafile) -> Answer<T>,
    ) -> Answer<T> {
        let stamp = root::stamp(&file.metadata);
        let parsed = match self.cache.get(&file.path, stamp) {
            Some(parsed) => parsed,
            None => {
                let parsed = Metafile::parse_within(&file.read(Limit::InputBytes, budget)?, budget);
                Parsed::new(parsed.map_err(|error| Input::File(file).refusal(&error))?)
            }
        };
        let answer = use_it(&parsed.metafile);
        self.cache.keep(&file.path, stamp, parsed, &self.memory);
        answer
    }

    pub fn fulfil(&self, order: &Order, input: Input<'_>, demand: &Demand) -> Answer {
        let (body, warnings) = self.job(demand, |budget| match input {
            _ if order.product == Product::Check => {
                Ok((report(input, order.query.profile, budget)?, None))
            }
            Input::File(file) => {
                self.with_metafile(file, budget, |it| self.make(order, it, input, budget))
            }
            Input::Upload(bytes) => {
                let parsed = Metafile::parse_within(bytes, budget);
                self.make(order, &parsed.map_err(|error| input.refusal(&error))?, input, budget)
            }
        })?;
        let media_type = [(header::CONTENT_TYPE, order.product.media_type())];
        let warnings = warnings.map(|count| [(WARNINGS, count)]);
        Ok((media_type, warnings, self.memory.answer(body)?).into_response())
    }

    /// The document of `metafile`, with the callouts and the module that `order` asks for.
    fn prepare(
        &self,
        order: &Order,
        metafile: &Metafile,
        input: Input<'_>,
        budget: &Budget,
        warnings: &mut Vec<String>,
    ) -> Answer<Document> {
        let read = |entry: &Entry| {
            let (name, xml) = (entry.label(), entry.read(Limit::XmlBytes, budget)?);
            let module = Module::parse_within(&name, &xml, budget)
                .map_err(|it| Refusal::of_library(&name, &it))?;
            let other = || {
                Refusal::new(StatusCode::UNPROCESSABLE_ENTITY, format!("{name}: {NOT_A_MODULE}"))
            };
            let module = module.ok_or_else(other)?;
            warnings.extend(module.warnings().iter().map(|warning| format!("{name}: {warning}")));
            Answer::Ok(Modules::of(module))
        };
        let modules = order.module.as_ref().map(read).transpose()?;
        let environment = &heap::environment_for(budget, &self.environment);
        let callouts = order.query.callouts.callouts(environment);
        let preparation =
            Preparation { environment, callouts: callouts.as_ref(), modules: modules.as_ref() };
        preparation
            .document(metafile.clone(), input.path(), budget, warnings)
            .map_err(|it| input.refusal(&it))
    }

    /// The image or the description of `metafile`, and the number of warnings.
    fn make(
        &self,
        order: &Order,
        metafile: &Metafile,
        input: Input<'_>,
        budget: &Budget,
    ) -> Answer<(Vec<u8>, Option<usize>)> {
        let (number, count) = (order.query.picture.unwrap_or(1) as usize, metafile.picture_count());
        if number > count {
            let (name, pictures) = (input.label(), counted(count, "picture"));
            let message = format!("{name}: it has {pictures}, so no {number}");
            return Err(Refusal::new(StatusCode::NOT_FOUND, message));
        }
        let companions = order.companions.iter().map(|entry| {
            Ok(Companion { name: entry.label(), bytes: entry.read(Limit::XmlBytes, budget)? })
        });
        let companions = companions.collect::<Answer<Vec<_>>>()?;
        let _companions =
            Companion::reserve(&companions, budget).map_err(|it| input.refusal(&it))?;
        let mut warnings = Vec::new();
        let prepared = self.prepare(order, metafile, input, budget, &mut warnings)?;
        let open = |picture, warnings: &mut Vec<String>| {
            let (companions, fragments) =
                (companions.iter().collect(), vec![&order.query.fragment]);
            let selection = Selection { picture, companions, fragments, ..Selection::default() };
            let opened = selection.open(&prepared, budget, warnings);
            let mut document = opened.map_err(|refused| {
                Refusal::of_library(refused.companion.unwrap_or(&input.label()), &refused.error)
            })?;
            if let (Product::Image(format), Input::File(_)) = (order.product, input)
                && format.has_links()
            {
                let redirect =
                    |to: &str, fragment: &Fragment| link_to(format, to, fragment, &order.query);
                figure::relink(&mut document, budget, redirect).map_err(|it| input.refusal(&it))?;
            }
            Answer::Ok(document)
        };
        let options = order.query.look.options().threads(1);
        let body = match order.product {
            _ if order.query.takes_all => {
                let mut builder = PdfBuilder::within(budget);
                for picture in 0..count {
                    let document = open(picture, &mut warnings)?;
                    let page = PdfPage::new().bookmark(figure::picture_title(&document));
                    let added = builder.add_page(&document, &options, &page);
                    warnings.extend(figure::texts(added.map_err(|it| input.refusal(&it))?));
                }
                let pdf =
                    builder.finish().inspect(|pdf| warnings.extend(figure::texts(pdf.warnings())));
                pdf.map(|pdf| pdf.into_bytes())
            }
            Product::Image(format) => {
                let document = open(number - 1, &mut warnings)?;
                format.encode(&document, &options, order.query.coding, &mut warnings)
            }
            _ => open(number - 1, &mut warnings)?
                .info()
                .warnings(&warnings)
                .to_json()
                .map(|json| console::ended_line(json).into()),
        };
        Ok((body.map_err(|error| input.refusal(&error))?, Some(warnings.len())))
    }
}

/// The validator's report, as `check --json` gives it for one file.
fn report(input: Input<'_>, profile: Profile, budget: &Budget) -> Answer<Vec<u8>> {
    let (mut delivery, name) = (Delivery::new().profile(profile), input.label());
    match input {
        Input::File(file) => delivery.add(&name, &file.read(Limit::InputBytes, budget)?, budget),
        Input::Upload(bytes) => delivery.add(&name, bytes, budget),
    }
    .map_err(|error| input.refusal(&error))?;
    // No other file is looked for.
    let json: String =
        delivery.finish(|_| true).iter().map(|(name, it)| it.to_json(Some(name))).collect();
    Ok(console::ended_line(json).into_bytes())
}

/// A browser would only download a linked metafile, so it is led to this server's image of it.
fn link_to(format: Format, resource: &str, fragment: &Fragment, query: &Query) -> Option<String> {
    folder::metafile_stem(Path::new(resource))?;
    let fragment = fragment.to_string();
    let option = if fragment.is_empty() { "" } else { "&fragment=" };
    let fragment = utf8_percent_encode(&fragment, NON_ALPHANUMERIC);
    // The fragment may name a callout.
    let callouts = match &query.callouts.callout_pattern {
        Some(pattern) => {
            format!("&callout-pattern={}", utf8_percent_encode(pattern.as_str(), NON_ALPHANUMERIC))
        }
        None if query.callouts.callouts => "&callouts=true".into(),
        None => String::new(),
    };
    Some(format!("{resource}?format={}{callouts}{option}{fragment}", format.extension()))
}
