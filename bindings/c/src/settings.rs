//! What metafiles are opened with.

use std::{
    ffi::c_void,
    mem::MaybeUninit,
    sync::{Arc, Mutex},
};

use webcgm::{Aci, CalloutPattern, Callouts, Fonts, Setup};
use webcgm_common::{Cancel, Terms};

use crate::{
    arguments::{Text, array, cancellation, given, lock, out},
    status::{Failure, Result, Status, call, call_warning, release},
};

/// Starts from the lower limits for files from anywhere, such as 1 GiB of memory.
pub const WEBCGM_UNTRUSTED: u32 = 1;
/// Uses only the embedded fonts, and those that are added.
pub const WEBCGM_NO_SYSTEM_FONTS: u32 = 2;
/// Turns each item number that is plain text, such as 7 or 12A, into a hotspot of that name.
pub const WEBCGM_CALLOUTS: u32 = 4;

/// The limits, the timeout, the fonts and the callouts that metafiles are opened with.
///
/// A metafile keeps them as they were then. Metafiles that share settings share a cache of glyphs.
pub struct Settings(pub(crate) Mutex<Values>);

/// A handle that the call changes. The header has it without `const`.
pub type SettingsMut<'a> = Option<&'a Settings>;

#[derive(Clone)]
pub struct Values {
    pub terms: Terms,
    pub setup: Setup,
    /// For parsing alone, so that the host knows when its context is no longer used.
    pub cancel: Arc<dyn Cancel>,
    fonts: Fonts,
}

impl Values {
    pub fn new(flags: u32) -> Result<Self> {
        if flags & !(WEBCGM_UNTRUSTED | WEBCGM_NO_SYSTEM_FONTS | WEBCGM_CALLOUTS) != 0 {
            return Err(Failure::invalid(format!("{flags} has a flag that is not known")));
        }
        let has = |flag| flags & flag != 0;
        let terms = Terms { limits: Terms::limits(has(WEBCGM_UNTRUSTED), "")?, timeout: None };
        let fonts = if has(WEBCGM_NO_SYSTEM_FONTS) {
            Fonts::new()
        } else {
            Fonts::new().with_system_fonts()
        };
        let callouts = has(WEBCGM_CALLOUTS).then(Callouts::new).into_iter();
        Ok(Self {
            terms,
            cancel: Arc::new(|| false),
            setup: callouts.fold(Setup::new().fonts(fonts.clone()), Setup::callouts),
            fonts,
        })
    }

    fn set_fonts(&mut self, fonts: Fonts) {
        (self.setup, self.fonts) = (self.setup.clone().fonts(fonts.clone()), fonts);
    }
}

fn change(settings: Option<&Settings>, change: impl FnOnce(&mut Values) -> Result) -> Status {
    call(|| change(&mut lock(&given(settings, "settings")?.0)))
}

/// `flags` is 0, or a sum of `WEBCGM_UNTRUSTED`, `WEBCGM_NO_SYSTEM_FONTS` and `WEBCGM_CALLOUTS`.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_settings_new(
    flags: u32,
    settings: Option<&mut MaybeUninit<Option<Box<Settings>>>>,
) -> Status {
    call(|| {
        let settings = out(settings, "settings")?;
        *settings = Some(Box::new(Settings(Mutex::new(Values::new(flags)?))));
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_settings_free(settings: Option<Box<Settings>>) {
    release(|| drop(settings));
}

/// Changes limits, as in "memory-bytes=2G output-pixels=64M".
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_settings_set_limits(settings: SettingsMut<'_>, limits: Text) -> Status {
    change(settings, |values| {
        values.terms.limits = values.terms.limits.clone().with_settings(limits.get("limits")?)?;
        Ok(())
    })
}

/// Sets how long parsing may take, and each later call on a document. At first there is no limit.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_settings_set_timeout(settings: SettingsMut<'_>, seconds: f64) -> Status {
    change(settings, |values| {
        values.terms.timeout = Some(Terms::seconds(seconds).map_err(Failure::invalid)?);
        Ok(())
    })
}

/// Makes `webcgm_metafile_parse_with` fail with `WEBCGM_STATUS_CANCELLED` once `test` returns true.
///
/// It is called as that of `webcgm_options_cancel_when` is, and never after the parse has returned.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_settings_cancel_when(
    settings: SettingsMut<'_>,
    test: Option<extern "C" fn(context: *mut c_void) -> bool>,
    context: *mut c_void,
) -> Status {
    change(settings, |values| {
        values.cancel = Arc::new(cancellation(test, context)?);
        Ok(())
    })
}

/// Adds the faces of a TrueType or OpenType file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webcgm_settings_add_font(
    settings: SettingsMut<'_>,
    data: *const u8,
    size: usize,
) -> Status {
    change(settings, |values| {
        // SAFETY: The header has an array hold as many items as its size says.
        let data = unsafe { array(data, size, "data") }?;
        values.set_fonts(values.fonts.clone().with_font(data)?);
        Ok(())
    })
}

/// Adds the fonts in and below a folder.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_settings_add_font_dir(settings: SettingsMut<'_>, path: Text) -> Status {
    change(settings, |values| {
        values.set_fonts(values.fonts.clone().with_folder(path.get("path")?)?);
        Ok(())
    })
}

/// Reads a configuration file (ACI) of font substitutions and default attributes. It can warn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webcgm_settings_set_aci(
    settings: SettingsMut<'_>,
    data: *const u8,
    size: usize,
) -> Status {
    call_warning(|warnings| {
        let mut values = lock(&given(settings, "settings")?.0);
        // SAFETY: The header has an array hold as many items as its size says.
        let aci = Aci::parse_within(unsafe { array(data, size, "data") }?, &values.terms.budget())?;
        warnings.add(aci.warnings());
        values.setup = values.setup.clone().aci(aci);
        Ok(())
    })
}

/// Like `WEBCGM_CALLOUTS`, for the texts that a regular expression matches as a whole.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_settings_set_callout_pattern(
    settings: SettingsMut<'_>,
    pattern: Text,
) -> Status {
    change(settings, |values| {
        let pattern: CalloutPattern = pattern.get("pattern")?.parse()?;
        values.setup = values.setup.clone().callouts(pattern.into());
        Ok(())
    })
}
