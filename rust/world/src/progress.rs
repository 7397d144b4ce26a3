use portolan_layers::catch_panic;

use crate::Error;

/// Tells the caller which stage begins, and lets the caller stop generation there.
pub(crate) struct Progress<'a>(pub &'a (dyn Fn(&'static str, f32) -> Result<(), Error> + Sync));

impl Progress<'_> {
    /// `fraction` is how much of the whole is done when `stage` begins.
    pub fn begin(&self, stage: &'static str, fraction: f32) -> Result<(), Error> {
        self.0(stage, fraction)
    }
}

pub(crate) fn without_panic<T>(stages: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let bug = |panic| format!("generation failed ({panic}); please report this with your settings");
    catch_panic(stages).map_err(|panic| Error::Internal(bug(panic)))?
}
