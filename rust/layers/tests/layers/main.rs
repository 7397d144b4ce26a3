//! The crate's tests, as one program so that they link once.

mod any_history;
mod changing;
mod cubes;
mod interrupting;
mod manual;
mod promises;
mod reading;
mod scheduling;
mod support;
