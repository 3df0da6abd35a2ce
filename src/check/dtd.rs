//! The DTDs of companion files (4.4) and of configuration files (9.4), as tables.

/// What an attribute's value must be.
#[derive(Clone, Copy)]
pub(super) enum Value {
    Text,
    /// An XML name that no other attribute of this type has.
    Id,
    OneOf(&'static [&'static str]),
    /// A style property, or a structure's attribute, in the DOM's string form.
    Style,
    /// A style property that came with WebCGM 2.1.
    NewStyle,
    Structure,
    /// A link, whose picture behavior is in the attribute `behavior`.
    Link,
    /// A real of 0 or more.
    Length,
    /// Integers of 0 or more.
    Lengths,
    Font,
    Fonts,
}

/// How an element's children are arranged.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arrangement {
    Any,
    AtLeastOne,
    /// In the order given, with no more than one of the first so many.
    Sequence(usize),
}

type Attributes = &'static [(&'static str, Value)];

pub(super) struct Declared {
    pub name: &'static str,
    pub section: &'static str,
    pub required: Attributes,
    pub optional: &'static [Attributes],
    pub children: &'static [&'static str],
    pub arrangement: Arrangement,
}

const fn empty(name: &'static str, section: &'static str, required: Attributes) -> Declared {
    let arrangement = Arrangement::Any;
    Declared { name, section, required, optional: &[], children: &[], arrangement }
}

const fn object(name: &'static str, section: &'static str) -> Declared {
    let optional = &[OBJECT, SWITCHES, STYLES];
    Declared { optional, children: &["linkuri"], ..empty(name, section, &[("apsid", Value::Id)]) }
}

const SWITCH: Value = Value::OneOf(&["on", "off", "inherit"]);
const SWITCHES: Attributes = &[("visibility", SWITCH), ("interactivity", SWITCH)];
const LAYER: Attributes = &[("layerdesc", Value::Text)];
const OBJECT: Attributes =
    &[("screentip", Value::Text), ("region", Value::Structure), ("viewcontext", Value::Structure)];
const BINDING: &[Attributes] = &[OBJECT, LAYER, SWITCHES, STYLES];
const ROOT: Attributes = &[
    ("id", Value::Id),
    ("version", Value::OneOf(&["2.1", "2.0"])),
    ("filename", Value::Text),
    ("background-color", Value::Style),
    ("pictureVisibility", Value::OneOf(&["on", "off"])),
];
const STYLES: Attributes = &[
    ("text-size", Value::Style),
    ("fill-color", Value::Style),
    ("intensity", Value::Style),
    ("stroke-color", Value::Style),
    ("stroke-weight", Value::Style),
    ("text-color", Value::Style),
    ("text-font", Value::Style),
    ("raster-intensity", Value::Style),
    ("stroke-type", Value::NewStyle),
    ("stroke-offset", Value::NewStyle),
    ("interior-style", Value::NewStyle),
    ("hatch-index", Value::NewStyle),
    ("pattern-index", Value::NewStyle),
    ("edge-visibility", Value::NewStyle),
    ("fill-offset", Value::NewStyle),
];

/// The root comes first.
pub(super) static COMPANION: &[Declared] = &[
    Declared {
        optional: &[ROOT, STYLES],
        children: &["layer", "grobject", "para", "subpara", "bindById", "bindByName"],
        ..empty("webcgm", "4.3.3", &[])
    },
    Declared { optional: &[LAYER, SWITCHES, STYLES], children: &[], ..object("layer", "4.3.4") },
    object("grobject", "4.3.5"),
    object("para", "4.3.6"),
    object("subpara", "4.3.7"),
    Declared {
        optional: &[&[("behavior", Value::Text), ("desc", Value::Text)]],
        ..empty("linkuri", "4.3.8", &[("uri", Value::Link)])
    },
    Declared {
        required: &[("apstargetname", Value::Text)],
        optional: BINDING,
        ..object("bindByName", "4.3.9")
    },
    Declared { optional: BINDING, ..object("bindById", "4.3.10") },
];

const fn up_to(last: usize) -> Value {
    Value::OneOf(["1", "2", "3", "4", "5", "6"].split_at(last).0)
}

/// The root comes first.
pub(super) static CONFIGURATION: &[Declared] = &[
    Declared {
        children: &["fontMap", "defaultAttributes"],
        arrangement: Arrangement::Sequence(2),
        ..empty("webcgmConfig", "9.3.1", &[])
    },
    Declared {
        children: &["defaultFont", "mapList"],
        arrangement: Arrangement::Sequence(1),
        ..empty("fontMap", "9.3.2", &[])
    },
    empty("defaultFont", "9.3.2.1", &[("useFont", Value::Font)]),
    Declared {
        optional: &[&[("forceSubstitution", Value::OneOf(&["yes", "no"]))]],
        ..empty(
            "mapList",
            "9.3.2.2",
            &[("cgmFont", Value::Text), ("substitutionList", Value::Fonts)],
        )
    },
    Declared {
        children: &[
            "lineCap",
            "edgeCap",
            "lineJoin",
            "edgeJoin",
            "mitreLimit",
            "restrTextType",
            "lineEdgeTypeDef",
        ],
        arrangement: Arrangement::AtLeastOne,
        ..empty("defaultAttributes", "9.3.3", &[])
    },
    empty("lineCap", "9.3.3.1", &[("lineCapInd", up_to(4)), ("lineDashInd", up_to(3))]),
    empty("edgeCap", "9.3.3.2", &[("edgeCapInd", up_to(4)), ("edgeDashInd", up_to(3))]),
    empty("lineJoin", "9.3.3.3", &[("lineJoinInd", up_to(4))]),
    empty("edgeJoin", "9.3.3.4", &[("edgeJoinInd", up_to(4))]),
    empty("mitreLimit", "9.3.3.5", &[("limitVal", Value::Length)]),
    empty("restrTextType", "9.3.3.6", &[("restrType", up_to(6))]),
    empty(
        "lineEdgeTypeDef",
        "9.3.3.7",
        &[("lineIndex", up_to(5)), ("dashLength", Value::Lengths), ("repeatLength", Value::Length)],
    ),
];
