//! Memory that is handed to C, and that one call frees with all that it points to.
//!
//! The address that C gets follows a header, which points to the parcel that owns it all.

use std::{
    any::Any,
    ffi::{CString, c_char, c_void},
    mem::MaybeUninit,
    ptr,
};

use crate::{
    arguments::{Out, out_array},
    status::{Result, Status, call, release},
};

/// A unit of storage that is aligned for any item, and has room for the header.
type Block = MaybeUninit<u128>;

/// A string from a file may have zeros, which would end it early.
pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default()
}

#[derive(Default)]
pub struct Parcel(Vec<Box<dyn Any>>);

impl Parcel {
    pub fn array<T: 'static>(&mut self, items: Vec<T>) -> *const T {
        // Moving a vector does not move its items.
        let start = items.as_ptr();
        self.0.push(Box::new(items));
        start
    }

    pub fn text(&mut self, text: &str) -> *const c_char {
        self.array(c_string(text).into_bytes_with_nul()).cast()
    }

    /// Null for `None`.
    pub fn optional_text(&mut self, text: Option<&str>) -> *const c_char {
        text.map_or(ptr::null(), |text| self.text(text))
    }

    /// Hands over a copy of `items`, which a zero byte follows, and with it the parcel.
    pub fn send<T: Copy>(mut self, items: &[T]) -> *mut T {
        const { assert!(align_of::<T>() <= align_of::<Block>()) };
        let bytes = size_of_val(items);
        let mut blocks = Vec::<Block>::with_capacity(1 + (bytes + 1).div_ceil(size_of::<Block>()));
        let header = blocks.as_mut_ptr();
        self.0.push(Box::new(blocks));
        // SAFETY: The new blocks have room for the header in the first, and after it for the items
        // and one more byte. A block is aligned for both.
        unsafe {
            header.cast::<*mut Self>().write(Box::into_raw(Box::new(self)));
            let start = header.add(1).cast::<T>();
            start.copy_from_nonoverlapping(items.as_ptr(), items.len());
            start.cast::<u8>().add(bytes).write(0);
            start
        }
    }

    pub fn send_text(text: &str) -> *mut c_char {
        Self::default().send(c_string(text).as_bytes()).cast()
    }
}

/// The body of a function that gives an array. It is handed over only once `find` has succeeded.
pub fn give_array<T: Copy>(
    (items, count): (Out<'_, *mut T>, Out<'_, usize>),
    find: impl FnOnce(&mut Parcel) -> Result<Vec<T>>,
) -> Status {
    call(|| {
        let ((items, count), mut parcel) =
            (out_array(items, count, "the array")?, Parcel::default());
        let found = find(&mut parcel)?;
        (*items, *count) = (parcel.send(&found), found.len());
        Ok(())
    })
}

/// Frees a string, an array or a record that a call has given, with all that it points to.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webcgm_free(memory: *mut c_void) {
    if !memory.is_null() {
        // SAFETY: The header has this take only what `Parcel::send` gave, and only once. So the
        // block before it has the pointer that `Box::into_raw` made.
        let parcel =
            unsafe { Box::from_raw(memory.cast::<Block>().sub(1).cast::<*mut Parcel>().read()) };
        release(|| drop(parcel));
    }
}
