//! Sea charts.

mod layout;
mod settings;
