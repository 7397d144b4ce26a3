use crossbeam_channel::Sender;
use godot::prelude::*;

/// Stands for a script's chunk in the scheduler, which cannot hold Godot's values. Dropping it, on
/// any thread, tells the main thread to let the chunk go.
pub struct Receipt {
    pub chunk: InstanceId,
    pub messages: Sender<Message>,
}

/// What becomes of a chunk, for the main thread.
pub enum Message {
    Unneeded(InstanceId),
    /// Its script has made edits, which have to be in the ground before its readers begin.
    Shaped(InstanceId),
    /// Its script was stopped, or never started, and its task has to be begun again.
    Interrupted(InstanceId),
}

impl Drop for Receipt {
    fn drop(&mut self) {
        // Nobody listens once streaming has stopped, and every chunk has gone with it.
        let _ = self.messages.send(Message::Unneeded(self.chunk));
    }
}
