//! The library's errors as JavaScript errors with the codes of 5.7.1.1.

use wasm_bindgen::prelude::*;
use webcgm::dom::{Exception, ExceptionCode};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = Error)]
    pub type Thrown;

    #[wasm_bindgen(constructor, js_class = "Error")]
    fn new(message: &str) -> Thrown;

    #[wasm_bindgen(method, setter, js_class = "Error")]
    fn set_code(this: &Thrown, code: u16);
}

pub type Result<T = ()> = std::result::Result<T, Thrown>;

impl From<Exception> for Thrown {
    fn from(exception: Exception) -> Self {
        let thrown = Self::new(&exception.to_string());
        thrown.set_code(exception.code() as u16);
        thrown
    }
}

impl From<webcgm::Error> for Thrown {
    fn from(error: webcgm::Error) -> Self {
        let message = match error.raisable_limit() {
            Some(limit) => {
                format!("{}; allow more with limits=\"{limit}=N\"", error.without_advice())
            }
            None => error.to_string(),
        };
        let thrown = Self::new(&message);
        thrown.set_code(Exception::from(error).code() as u16);
        thrown
    }
}

/// The standard has a call with a bad name or value ignored (5.7.5, 5.7.6).
pub fn ignoring_invalid(outcome: std::result::Result<(), Exception>) -> Result {
    match outcome {
        Err(refusal) if refusal.code() != ExceptionCode::InvalidAccess => Err(refusal.into()),
        _ => Ok(()),
    }
}
