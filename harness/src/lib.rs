//! A conformance suite for CEDAR, JSON Structure, Graph-JSON, UJG and FirstTry canonical JSON.
//!
//! Most people want the `wirecheck` command. This library is for a binding written in Rust, which can run
//! the same cases in its own `cargo test`. Give a test target `harness = false`, and in it:
//!
//! ```no_run
//! use wirecheck::{Answer, Trials};
//! # mod my_binding { pub fn parse(_: &[u8]) -> Result<(), ()> { Ok(()) } }
//!
//! fn main() -> std::process::ExitCode {
//!     Trials::new("ujg", &["validate"], |request| match my_binding::parse(request.input) {
//!         Ok(_) => Answer::accepted(),
//!         Err(_) => Answer::rejected([]),
//!     })
//!     .run()
//! }
//! ```

#[doc(hidden)]
pub mod cli;

mod certify;
mod describe;
mod diff;
mod implementation;
mod interop;
mod judge;
mod protocol;
mod reference;
mod subprocess;
mod text;
mod trials;

pub use trials::Trials;
pub use wirecheck_model::{Answer, ReportedError, Request, Status};
