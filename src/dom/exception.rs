//! The exceptions of the DOM (5.7.1.1).

use crate::base::{Error, ErrorKind, Printable};

/// The kind of an [`Exception`]. `code as u16` is the standard's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u16)]
pub enum ExceptionCode {
    /// An index is beyond the end of a list.
    #[doc(alias = "INDEX_SIZE_ERR")]
    IndexSize = 1,
    /// Text does not fit into a binding's string type. Rust's strings always do.
    #[doc(alias = "WEBCGMSTRING_SIZE_ERR")]
    StringSize = 2,
    /// An XML name has a character that it may not have.
    #[doc(alias = "INVALID_CHARACTER_ERR")]
    InvalidCharacter = 3,
    /// The node cannot hold the data that was given.
    #[doc(alias = "NO_DATA_ALLOWED_ERR")]
    NoDataAllowed = 4,
    /// The attribute or the list is read-only.
    #[doc(alias = "NO_MODIFICATION_ALLOWED_ERR")]
    NoModificationAllowed = 5,
    /// The operation is not supported.
    #[doc(alias = "NOT_SUPPORTED_ERR")]
    NotSupported = 6,
    /// A name or a value is not valid, or is not valid for this node.
    ///
    /// For a style property, a structure attribute or a transform the standard has the call
    /// ignored instead, so a binding discards the exception. Nothing has changed.
    #[doc(alias = "INVALID_ACCESS_ERR")]
    InvalidAccess = 7,
    /// A file could not be read.
    #[doc(alias = "FILE_NOT_FOUND_ERR")]
    FileNotFound = 8,
    /// A file is not well-formed, or is not of the kind expected.
    #[doc(alias = "FILE_INVALID_ERR")]
    FileInvalid = 9,
}

/// Why the DOM refused an operation. It converts to and from [`Error`], so `?` works with both.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", Printable(.message))]
#[doc(alias = "WebCGMException")]
pub struct Exception {
    code: ExceptionCode,
    message: String,
}

impl Exception {
    pub(crate) fn new(code: ExceptionCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ExceptionCode::InvalidAccess, message)
    }

    /// What kind of exception this is.
    pub fn code(&self) -> ExceptionCode {
        self.code
    }
}

impl From<Exception> for Error {
    fn from(exception: Exception) -> Self {
        let kind = match exception.code {
            ExceptionCode::FileNotFound => ErrorKind::Io,
            ExceptionCode::FileInvalid => ErrorKind::Malformed,
            _ => ErrorKind::InvalidArgument,
        };
        Self::new(kind, exception.message)
    }
}

impl From<Error> for Exception {
    fn from(error: Error) -> Self {
        let code = match error.kind() {
            ErrorKind::Io => ExceptionCode::FileNotFound,
            ErrorKind::InvalidArgument => ExceptionCode::InvalidAccess,
            ErrorKind::Cancelled => ExceptionCode::NotSupported,
            _ => ExceptionCode::FileInvalid,
        };
        Self::new(code, error.to_string())
    }
}
