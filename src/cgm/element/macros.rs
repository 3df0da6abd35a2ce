//! Declares the standard's tables once, so that codes, names and types cannot drift apart.

/// Declares a class of elements. A row is `id, first version, "NAME" => Variant(parameters);`.
macro_rules! class {
    (
        $(#[$doc:meta])* $class:literal => $name:ident $(<$life:lifetime>)? {
            $($(#[$row_doc:meta])* $id:literal, $version:literal, $text:literal =>
                $variant:ident $(($($tuple:tt)*))? $({$($fields:tt)*})?;)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub(crate) enum $name $(<$life>)? {
            $($(#[$row_doc])* $variant $(($($tuple)*))? $({$($fields)*})?,)*
        }

        impl $(<$life>)? $name $(<$life>)? {
            pub(super) const KINDS: &'static [super::Kind] =
                &[$(super::Kind { class: $class, id: $id, version: $version, name: $text },)*];

            pub fn kind(&self) -> super::Kind {
                match self {
                    $(Self::$variant { .. } =>
                        super::Kind { class: $class, id: $id, version: $version, name: $text },)*
                }
            }
        }
    };
}

/// Declares enumerated parameters. Variants stand in the order of their binary codes, from 0.
macro_rules! enumerated {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident),* $(,)? })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum $name {
            $($variant,)*
        }

        impl super::Enumerated for $name {
            const ALL: &'static [Self] = &[$(Self::$variant,)*];
        }
    )*};
}
