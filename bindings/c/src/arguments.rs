//! Checking what C passes in.

use std::{
    ffi::{CStr, c_char, c_void},
    mem::MaybeUninit,
    slice,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicPtr, Ordering::Relaxed},
    },
};

use webcgm_common::Cancel;

use crate::status::{Failure, Result, Status};

/// Where a result goes. Exported functions spell it out, since cbindgen would keep the alias.
pub type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

fn null(name: &str) -> Failure {
    Failure::new(Status::NullArgument, &format!("{name} is null"))
}

pub fn given<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| null(name))
}

/// Clears the place of a result, so that a call that then fails leaves nothing to free there.
pub fn out<'a, T: Default>(place: Out<'a, T>, name: &str) -> Result<&'a mut T> {
    Ok(given(place, name)?.write(T::default()))
}

/// The same for an array and its count. Each is cleared even if the other is null.
pub fn out_array<'a, T>(
    items: Out<'a, *mut T>,
    count: Out<'a, usize>,
    name: &str,
) -> Result<(&'a mut *mut T, &'a mut usize)> {
    let (items, count) = (out(items, name), out(count, "the count"));
    Ok((items?, count?))
}

/// A string from C. Nothing in Rust makes one, so it is null or keeps the header's rules.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Text(*const c_char);

impl Text {
    pub fn get(&self, name: &str) -> Result<&str> {
        if self.0.is_null() {
            return Err(null(name));
        }
        // SAFETY: The header has a string end in a zero, and stay as it is during the call.
        let text = unsafe { CStr::from_ptr(self.0) };
        text.to_str().map_err(|_| Failure::invalid(format!("{name} is not UTF-8")))
    }
}

/// Fails for what can be no array, such as one whose count was -1.
pub fn check_array<T>(items: *const T, count: usize, name: &str) -> Result {
    if items.is_null() {
        return Err(null(name));
    }
    let fits = count.checked_mul(size_of::<T>()).is_some_and(|it| isize::try_from(it).is_ok());
    if !(fits && items.is_aligned()) {
        return Err(Failure::invalid(format!("{name} is not aligned, or is too long to be true")));
    }
    Ok(())
}

/// # Safety
///
/// Unless `items` is null, it points to `count` items that nothing changes during `'a`.
pub unsafe fn array<'a, T>(items: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    check_array(items, count, name)?;
    // SAFETY: The pointer and the length are checked above, and the caller answers for the rest.
    Ok(unsafe { slice::from_raw_parts(items, count) })
}

/// The host's test of whether to give up, with its context.
pub fn cancellation(
    test: Option<extern "C" fn(*mut c_void) -> bool>,
    context: *mut c_void,
) -> Result<impl Cancel> {
    // An atomic pointer is one that threads may share.
    let (test, context) = (given(test, "test")?, AtomicPtr::new(context));
    Ok(move || test(context.load(Relaxed)))
}

/// A handle stays usable after a panic.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
