//! Operations that allocate their results and their scratch.

mod best;
mod define;
pub(crate) mod huge_pages;
pub(crate) mod linear;
pub(crate) mod operations;
pub(crate) mod prepared;
pub(crate) mod products;
pub(crate) mod scratch;
