//! Reading a metafile.

use std::{ffi::c_char, mem::MaybeUninit};

use webcgm_common::Terms;

use crate::{
    arguments::{array, given, lock, out},
    parcel::Parcel,
    settings::{Settings, Values},
    status::{Result, Status, Warnings, call, call_warning, release},
};

/// A parsed file. It never changes, and any number of documents share it.
pub struct Metafile {
    /// What each new document is a copy of.
    pub(crate) unchanged: webcgm::Document,
    pub(crate) terms: Terms,
}

/// What a metafile says of itself.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct MetafileInfo {
    pub id: *const c_char,
    pub description: *const c_char,
    /// The profile that it declares, such as "WebCGM", or null.
    pub profile: *const c_char,
    /// That profile's edition, or null.
    pub profile_edition: *const c_char,
    pub picture_count: usize,
    /// The version of CGM, from 1 to 4.
    pub version: i32,
}

fn parse(data: &[u8], values: Values, warnings: &mut Warnings) -> Result<Option<Box<Metafile>>> {
    let Values { terms, setup, cancel, .. } = values;
    let budget = terms.budget().cancel_when(move || cancel());
    let unchanged = setup.open_within(webcgm::Metafile::parse_within(data, &budget)?, &budget)?;
    warnings.add(unchanged.metafile().warnings());
    Ok(Some(Box::new(Metafile { unchanged, terms })))
}

/// Reads a metafile, binary or clear text and gzipped or not, with the default settings. It can
/// warn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webcgm_metafile_parse(
    data: *const u8,
    size: usize,
    metafile: Option<&mut MaybeUninit<Option<Box<Metafile>>>>,
) -> Status {
    call_warning(|warnings| {
        let metafile = out(metafile, "metafile")?;
        // SAFETY: The header has an array hold as many items as its size says.
        *metafile = parse(unsafe { array(data, size, "data") }?, Values::new(0)?, warnings)?;
        Ok(())
    })
}

/// The same with `settings`, which hold for its documents too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webcgm_metafile_parse_with(
    data: *const u8,
    size: usize,
    settings: Option<&Settings>,
    metafile: Option<&mut MaybeUninit<Option<Box<Metafile>>>>,
) -> Status {
    call_warning(|warnings| {
        let metafile = out(metafile, "metafile")?;
        let values = lock(&given(settings, "settings")?.0).clone();
        // SAFETY: The header has an array hold as many items as its size says.
        *metafile = parse(unsafe { array(data, size, "data") }?, values, warnings)?;
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_metafile_free(metafile: Option<Box<Metafile>>) {
    release(|| drop(metafile));
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_metafile_describe(
    metafile: Option<&Metafile>,
    info: Option<&mut MaybeUninit<*mut MetafileInfo>>,
) -> Status {
    call(|| {
        let (info, mut parcel) = (out(info, "info")?, Parcel::default());
        let metafile = given(metafile, "metafile")?.unchanged.metafile();
        let record = MetafileInfo {
            id: parcel.text(metafile.id()),
            description: parcel.text(metafile.description()),
            profile: parcel.optional_text(metafile.profile()),
            profile_edition: parcel.optional_text(metafile.profile_edition()),
            picture_count: metafile.picture_count(),
            version: metafile.version(),
        };
        *info = parcel.send(&[record]);
        Ok(())
    })
}
