//! GitHub-flavoured Markdown.

mod matrix;
mod questions;
mod summary;
mod text;

pub(super) use self::matrix::matrix;
pub(crate) use self::questions::issue;
pub(super) use self::questions::questions;
pub(super) use self::summary::summary;
