//! Status codes, and the error and the warnings of each thread's last call.

use std::{
    cell::RefCell,
    ffi::{CStr, CString, c_char},
    fmt::Display,
    mem::MaybeUninit,
    panic::{AssertUnwindSafe, catch_unwind},
    ptr,
};

use webcgm::ErrorKind;

use crate::{arguments::out, parcel::c_string};

/// How a call has ended. Later versions may add failures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Status {
    Ok = 0,
    /// A pointer is null.
    NullArgument = 1,
    /// A value cannot be used.
    InvalidArgument = 2,
    /// The input is empty, or of another format.
    NotCgm = 3,
    /// A metafile, an XML file, a fragment or a font is too damaged to use.
    Malformed = 4,
    /// The input or the request needs more than a limit allows.
    LimitExceeded = 5,
    /// The timeout has passed, or the host has cancelled the call.
    Cancelled = 6,
    /// A folder could not be read.
    Io = 7,
    /// A fault in the library. The handles of the call may still be freed.
    Internal = 8,
}

const MESSAGES: [&CStr; 9] = [
    c"no error",
    c"an argument is null",
    c"an argument is invalid",
    c"not a CGM file",
    c"the input is damaged",
    c"a limit is exceeded",
    c"cancelled, or out of time",
    c"a folder could not be read",
    c"an internal error",
];

/// Where in a file an error arose.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Location {
    /// The offset in a binary file, or -1.
    pub offset: i64,
    /// The line in clear text or XML, from 1, or else 0.
    pub line: u32,
    /// The column there, from 1, or else 0.
    pub column: u32,
}

impl Default for Location {
    fn default() -> Self {
        Self { offset: -1, line: 0, column: 0 }
    }
}

#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: CString,
    location: Location,
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

impl Failure {
    pub fn new(status: Status, message: &str) -> Self {
        Self { status, message: c_string(message), location: Location::default() }
    }

    pub fn invalid(message: impl AsRef<str>) -> Self {
        Self::new(Status::InvalidArgument, message.as_ref())
    }

    /// Names the file that it is about, where a call reads several.
    pub fn about(self, name: &str) -> Self {
        Self { message: c_string(&format!("{name}: {}", self.message.to_string_lossy())), ..self }
    }
}

impl From<webcgm::Error> for Failure {
    fn from(error: webcgm::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::NotCgm => Status::NotCgm,
            ErrorKind::Malformed => Status::Malformed,
            ErrorKind::LimitExceeded(_) | ErrorKind::Busy => Status::LimitExceeded,
            ErrorKind::InvalidArgument => Status::InvalidArgument,
            ErrorKind::Cancelled => Status::Cancelled,
            ErrorKind::Io => Status::Io,
            _ => Status::Internal,
        };
        let location = match error.location() {
            Some(webcgm::Location::Byte(at)) => {
                Location { offset: at as i64, ..Location::default() }
            }
            Some(webcgm::Location::Text { line, column }) => Location { offset: -1, line, column },
            _ => Location::default(),
        };
        let advice = error
            .raisable_limit()
            .map(|limit| format!("; raise it with webcgm_settings_set_limits and \"{limit}=N\""));
        let message = error.without_advice() + &advice.unwrap_or_default();
        Self { location, ..Self::new(status, &message) }
    }
}

impl From<webcgm::dom::Exception> for Failure {
    fn from(exception: webcgm::dom::Exception) -> Self {
        webcgm::Error::from(exception).into()
    }
}

#[derive(Default)]
struct Last {
    failure: Option<Failure>,
    warnings: Vec<CString>,
}

thread_local! {
    static LAST: RefCell<Last> = RefCell::default();
}

/// It gives `None` while the thread ends, when a host's destructors may still call the library.
fn with_last<T>(work: impl FnOnce(&mut Last) -> T) -> Option<T> {
    LAST.try_with(|last| work(&mut last.borrow_mut())).ok()
}

/// The warnings of the call that is running.
#[derive(Default)]
pub struct Warnings(Vec<CString>);

impl Warnings {
    pub fn add(&mut self, warnings: impl IntoIterator<Item: Display>) {
        self.0.extend(warnings.into_iter().map(|warning| c_string(&warning.to_string())));
    }
}

/// Runs the body of a function that returns a status.
pub fn call(body: impl FnOnce() -> Result) -> Status {
    call_warning(|_| body())
}

/// The same for one that can warn.
pub fn call_warning(body: impl FnOnce(&mut Warnings) -> Result) -> Status {
    let mut warnings = Warnings::default();
    // Whatever a panic leaves half changed is still safe to use and to free.
    let outcome = catch_unwind(AssertUnwindSafe(|| body(&mut warnings))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref().copied()).unwrap_or("no message");
        Err(Failure::new(Status::Internal, &format!("an internal error: {text}")))
    });
    let failure = outcome.err();
    let status = failure.as_ref().map_or(Status::Ok, |failure| failure.status);
    with_last(|last| *last = Last { failure, warnings: warnings.0 });
    status
}

/// Runs the body of a function that frees something, and so has no way to fail.
pub fn release(body: impl FnOnce()) {
    drop(catch_unwind(AssertUnwindSafe(body)));
}

/// A few words for a `webcgm_status`. The string is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_status_message(status: u32) -> *const c_char {
    MESSAGES.get(status as usize).unwrap_or(&c"an unknown status").as_ptr()
}

/// Why this thread's last call failed, with the element and its place, or "" if it did not.
///
/// The last call is the last that returned a status. The string holds until the next such call.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_last_error() -> *const c_char {
    let message = with_last(|last| Some(last.failure.as_ref()?.message.as_ptr()));
    message.flatten().unwrap_or(c"".as_ptr())
}

/// Where in its input this thread's last call failed. This call does not count as the last.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_last_error_location(
    location: Option<&mut MaybeUninit<Location>>,
) -> Status {
    let Ok(location) = out(location, "location") else { return Status::NullArgument };
    *location =
        with_last(|last| Some(last.failure.as_ref()?.location)).flatten().unwrap_or_default();
    Status::Ok
}

/// How many warnings this thread's last call gave. Each tells of something skipped or approximated.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_last_warning_count() -> usize {
    with_last(|last| last.warnings.len()).unwrap_or(0)
}

/// One of those warnings, counted from 0, or null. It holds as long as `webcgm_last_error` does.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_last_warning(index: usize) -> *const c_char {
    with_last(|last| Some(last.warnings.get(index)?.as_ptr())).flatten().unwrap_or(ptr::null())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_a_status_with_its_message() {
        let message = || with_last(|last| last.failure.take().map(|it| it.message)).flatten();
        assert_eq!(call(|| panic!("index {}", std::hint::black_box(7))), Status::Internal);
        assert_eq!(message().as_deref(), Some(c"an internal error: index 7"));
        release(|| panic!("in a destructor"));
        assert_eq!((call(|| Ok(())), message()), (Status::Ok, None));
    }
}
