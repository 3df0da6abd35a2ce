//! Why a request is not served, and the status that tells it.

use std::{fmt, io};

use axum::{
    Extension,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use webcgm::{ErrorKind, Limit};

use crate::{console::Printable, failure, input::Unread};

pub type Answer<T = Response> = Result<T, Refusal>;

#[derive(Clone)]
pub struct Refusal {
    status: StatusCode,
    message: String,
    is_shortage: bool,
}

impl Refusal {
    pub fn new(status: StatusCode, message: impl fmt::Display) -> Self {
        Self { status, message: message.to_string(), is_shortage: false }
    }

    /// Whether a job failed only because others held the memory that it needed.
    pub fn is_shortage(&self) -> bool {
        self.is_shortage
    }

    /// Whether the same request may be served later.
    pub fn is_passing(&self) -> bool {
        self.status == StatusCode::SERVICE_UNAVAILABLE
    }

    pub fn not_found(name: &str) -> Self {
        Self::new(StatusCode::NOT_FOUND, format_args!("{name}: no such file is served"))
    }

    pub fn overloaded() -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "the server is busy; try again")
    }

    pub fn internal() -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal error")
    }

    pub fn of_reading(name: &str, error: &Unread) -> Self {
        let error = match error {
            Unread::Io(error) => error,
            Unread::Budget(error) => return Self::of_library(name, error),
        };
        let status = match error.kind() {
            io::ErrorKind::NotFound => return Self::not_found(name),
            io::ErrorKind::PermissionDenied => StatusCode::FORBIDDEN,
            io::ErrorKind::FileTooLarge => StatusCode::UNPROCESSABLE_ENTITY,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self::new(status, format_args!("{name}: {error}"))
    }

    pub fn of_library(name: &str, error: &webcgm::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::InvalidArgument | ErrorKind::LimitExceeded(Limit::OutputPixels) => {
                StatusCode::BAD_REQUEST
            }
            ErrorKind::Cancelled | ErrorKind::Busy => StatusCode::SERVICE_UNAVAILABLE,
            _ => StatusCode::UNPROCESSABLE_ENTITY,
        };
        let advice = match error.raisable_limit() {
            Some(Limit::OutputPixels) => {
                "; ask for less with the parameter width, height or dpi".into()
            }
            Some(limit) => format!("; whoever runs the server can {}", failure::raising(limit)),
            None => String::new(),
        };
        let message = format!("{name}: {}{advice}", error.without_advice());
        Self { status, message, is_shortage: error.kind() == ErrorKind::Busy }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printable(&self.message).fmt(f)
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let (status, text) = (self.status, format!("{self}\n"));
        // The extension is for the log.
        let mut response = (status, Extension(self), text).into_response();
        if status == StatusCode::SERVICE_UNAVAILABLE {
            response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from(1));
        }
        response
    }
}
