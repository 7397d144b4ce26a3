use std::collections::BTreeMap;

use crossbeam_channel::Receiver;
use rustc_hash::FxHashMap;

use crate::context::AnyChunk;
use crate::stage::Stages;
use crate::{ChunkKey, Event, Failure};

pub(crate) enum Message {
    Ready(ChunkKey, AnyChunk),
    Released(ChunkKey),
    Failed(Failure),
    /// Every chunk wanted by this revision of the interests has been sent.
    Settled(u64),
}

/// Turns the workers' messages into events. A chunk that is released before its owner got round
/// to it is never announced, so a slow owner does not fall ever further behind.
pub(crate) struct Inbox {
    receiver: Receiver<Message>,
    /// Unannounced messages, by order of arrival.
    backlog: BTreeMap<u64, Message>,
    unannounced: FxHashMap<ChunkKey, u64>,
    arrivals: u64,
    settled_revision: u64,
    delivered: FxHashMap<ChunkKey, AnyChunk>,
}

impl Inbox {
    pub fn new(receiver: Receiver<Message>) -> Self {
        Self {
            receiver,
            backlog: BTreeMap::new(),
            unannounced: FxHashMap::default(),
            arrivals: 0,
            settled_revision: 0,
            delivered: FxHashMap::default(),
        }
    }

    /// Chunks of layers that `stages` no longer has are not announced.
    pub fn next_event(&mut self, stages: &Stages) -> Option<Event> {
        while let Ok(message) = self.receiver.try_recv() {
            self.accept(message);
        }
        loop {
            match self.backlog.pop_first()?.1 {
                Message::Ready(key, chunk) => {
                    self.unannounced.remove(&key);
                    if stages.all.contains_key(&key.stage) {
                        self.delivered.insert(key, chunk);
                        return Some(Event::Ready(key));
                    }
                }
                Message::Released(key) if self.delivered.remove(&key).is_some() => {
                    return Some(Event::Released(key));
                }
                Message::Failed(failure) => return Some(Event::Failed(failure)),
                Message::Released(_) | Message::Settled(_) => {}
            }
        }
    }

    /// Blocks until a message comes. False if none ever will.
    pub fn wait(&mut self) -> bool {
        self.receiver.recv().map(|message| self.accept(message)).is_ok()
    }

    pub fn is_settled_at(&self, revision: u64) -> bool {
        self.settled_revision == revision && self.backlog.is_empty()
    }

    pub fn delivered(&self, key: ChunkKey) -> Option<&AnyChunk> {
        self.delivered.get(&key)
    }

    fn accept(&mut self, message: Message) {
        self.arrivals += 1;
        let mut place = self.arrivals;
        match message {
            // A successor takes its predecessor's place in the line.
            Message::Ready(key, _) => place = *self.unannounced.entry(key).or_insert(place),
            Message::Released(key) => {
                self.unannounced.remove(&key).and_then(|place| self.backlog.remove(&place));
                if !self.delivered.contains_key(&key) {
                    return;
                }
            }
            Message::Failed(_) => {}
            Message::Settled(revision) => {
                self.settled_revision = revision;
                return;
            }
        }
        self.backlog.insert(place, message);
    }
}
