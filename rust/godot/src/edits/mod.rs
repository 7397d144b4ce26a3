//! Edits as scripts make and keep them.

mod area;
mod making;
mod resource;

pub use resource::PortolanEdits;
