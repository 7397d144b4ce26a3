//! Runs a layer's script for one chunk, on any thread.

use godot::prelude::*;
use portolan_layers::ChunkError;

use super::chunk::{Making, PortolanChunk};
use super::receipt::{Message, Receipt};
use super::watches;
use crate::layers::script_gate::Permit;

/// Runs the script and hands the chunk in.
pub fn run(mut chunk: Gd<PortolanChunk>) {
    generate(&mut chunk);
    pass_on(chunk);
}

/// The same off the main thread, which keeps the chunk alive until it has news of it.
pub fn run_if_permitted(chunk: InstanceId, permit: Permit) {
    let mut chunk = Gd::<PortolanChunk>::from_instance_id(chunk);
    let making = chunk.bind().making.as_ref().map(|it| (it.interrupt.clone(), it.messages.clone()));
    let Some((interrupt, messages)) = making else { return };
    let has_run = permit.enter(interrupt.clone()).map(|_run| generate(&mut chunk)).is_some();
    if has_run && !interrupt.is_raised() {
        return pass_on(chunk);
    }
    let id = chunk.instance_id();
    drop(chunk);
    let _ = messages.send(Message::Interrupted(id));
}

fn generate(chunk: &mut Gd<PortolanChunk>) {
    let begin = |making: &mut Making| {
        making.task.restart_clock();
        (!making.task.is_cancelled()).then(|| making.generate.clone())
    };
    let Some(generate) = chunk.bind_mut().making.as_mut().and_then(begin) else { return };
    let problem = if generate.is_valid() {
        let error = watches::first_script_error(|| _ = generate.callv(&varray![&*chunk]));
        error.map(|error| format!("its script had an error: {error}"))
    } else {
        Some("its layer is no longer a PortolanScriptLayer".into())
    };
    if let Some((making, problem)) = chunk.bind_mut().making.as_mut().zip(problem) {
        making.error.get_or_insert(ChunkError::Other(problem));
    }
}

fn pass_on(chunk: Gd<PortolanChunk>) {
    let has_edits = chunk.bind().own_edits.get().is_some_and(|it| it.bind().list.ids().len() > 0);
    let messages =
        chunk.bind().making.as_ref().filter(|it| it.error.is_none()).map(|it| it.messages.clone());
    let Some(messages) = messages.filter(|_| has_edits) else { return hand_in(chunk) };
    let id = chunk.instance_id();
    drop(chunk);
    let _ = messages.send(Message::Shaped(id));
}

pub fn hand_in(mut chunk: Gd<PortolanChunk>) {
    let (id, bytes) = (chunk.instance_id(), chunk.bind().bytes());
    let Some(Making { task, messages, error, .. }) = chunk.bind_mut().making.take() else { return };
    // The main thread is to be the one that frees it.
    drop(chunk);
    let receipt = Receipt { chunk: id, messages };
    match error {
        None => task.finish(receipt, bytes),
        Some(error) => task.fail(error),
    }
}
