use portolan_layers::{Interrupt, catch_panic};

use crate::Error;

/// Tells the caller which stage begins, and stops generation there if it is interrupted.
pub(crate) struct Progress<'a> {
    pub interrupt: &'a Interrupt,
    pub on_stage: &'a (dyn Fn(&'static str, f32) + Sync),
}

impl Progress<'_> {
    /// `fraction` is how much of the whole is done when `stage` begins.
    pub fn begin(&self, stage: &'static str, fraction: f32) -> Result<(), Error> {
        self.check()?;
        (self.on_stage)(stage, fraction);
        Ok(())
    }

    /// Runs `stages`, and turns an interruption or a panic into an error.
    pub fn watch<T>(&self, stages: impl FnOnce(&Self) -> Result<T, Error>) -> Result<T, Error> {
        let result = without_panic(|| stages(self));
        self.check().and(result)
    }

    fn check(&self) -> Result<(), Error> {
        if self.interrupt.is_raised() { Err(Error::Cancelled) } else { Ok(()) }
    }
}

pub(crate) fn without_panic<T>(stages: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let bug = |panic| format!("generation failed ({panic}); please report this with your settings");
    catch_panic(stages).map_err(|panic| Error::Internal(bug(panic)))?
}
