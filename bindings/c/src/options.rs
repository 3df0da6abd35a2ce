//! The size and the look of an image.

use std::{
    ffi::c_void,
    mem::MaybeUninit,
    ptr,
    sync::{LazyLock, Mutex},
};

use webcgm::RenderOptions;

use crate::{
    arguments::{Text, cancellation, given, lock, out},
    geometry::Rect,
    status::{Failure, Result, Status, call, release},
};

/// The size and the look of an image.
pub struct Options(Mutex<RenderOptions>);

/// A handle that the call changes. The header has it without `const`.
pub type OptionsMut<'a> = Option<&'a Options>;

impl Options {
    fn new() -> Self {
        Self(Mutex::new(RenderOptions::new().refuse_unreadable(true)))
    }
}

/// A copy, so that the handle is not locked while something is drawn.
pub fn values(options: Option<&Options>) -> Result<RenderOptions> {
    Ok(lock(&given(options, "options")?.0).clone())
}

fn change(
    options: Option<&Options>,
    change: impl FnOnce(RenderOptions) -> Result<RenderOptions>,
) -> Status {
    call(|| {
        let options = given(options, "options")?;
        if ptr::eq(options, webcgm_options_default()) {
            return Err(Failure::invalid("the default options cannot be changed"));
        }
        let mut values = lock(&options.0);
        *values = change(values.clone())?;
        Ok(())
    })
}

/// The default options, which are neither changed nor freed.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_options_default() -> &'static Options {
    static DEFAULT: LazyLock<Options> = LazyLock::new(Options::new);
    &DEFAULT
}

/// Makes options that start as the default ones. They cost little, so to unset one, make new ones.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_options_new(
    options: Option<&mut MaybeUninit<Option<Box<Options>>>>,
) -> Status {
    call(|| {
        *out(options, "options")? = Some(Box::new(Options::new()));
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_options_free(options: Option<Box<Options>>) {
    release(|| drop(options));
}

/// Sets an option by the name that it has in `webcgm render`.
///
/// - "width" and "height", in pixels, or "dpi". With none, the longer side has 1,600 pixels.
/// - "background": a CSS colour, or "none".
/// - "crop": "true" leaves out the blank space around the drawing.
/// - "min-line-width", in pixels, or "min-line-width-mm".
/// - "compression", for PNG and PDF: "fast", "balanced" or "best".
/// - "page", such as "a4", and "margin" in millimetres, for PDF.
/// - "bitonal": "true", for TIFF. "quality", from 1 to 100, for JPEG.
/// - "threads": the most that draw one image. At first it is 0, for one on each core.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_options_set(options: OptionsMut<'_>, name: Text, value: Text) -> Status {
    change(options, |it| Ok(it.with_setting(name.get("name")?, value.get("value")?)?))
}

/// The same for a number, which then need not be written in the C locale. 1 stands for "true".
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_options_set_number(
    options: OptionsMut<'_>,
    name: Text,
    value: f64,
) -> Status {
    change(options, |it| Ok(it.with_setting(name.get("name")?, &value.to_string())?))
}

/// Takes `region` for the whole picture, in place of the document's view.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_options_set_region(
    options: OptionsMut<'_>,
    region: Option<&Rect>,
) -> Status {
    change(options, |it| Ok(it.region(given(region, "region")?.into())))
}

/// Makes drawing fail with `WEBCGM_STATUS_CANCELLED` once `test` returns true.
///
/// It is called often, from any of the threads that draw, and must not throw. `context` is only
/// passed on to it, and may be null.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_options_cancel_when(
    options: OptionsMut<'_>,
    test: Option<extern "C" fn(context: *mut c_void) -> bool>,
    context: *mut c_void,
) -> Status {
    change(options, |options| Ok(options.cancel_when(cancellation(test, context)?)))
}
