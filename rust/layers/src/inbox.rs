use std::collections::BTreeMap;

use crossbeam_channel::Receiver;
use rustc_hash::FxHashMap;

use crate::graph::AnyChunk;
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
    /// Unannounced events, by order of arrival.
    backlog: BTreeMap<u64, (Event, Option<AnyChunk>)>,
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

    pub fn next_event(&mut self) -> Option<Event> {
        while let Ok(message) = self.receiver.try_recv() {
            self.accept(message);
        }
        let (_, (event, chunk)) = self.backlog.pop_first()?;
        match (&event, chunk) {
            (&Event::Ready(key), Some(chunk)) => {
                self.unannounced.remove(&key);
                self.delivered.insert(key, chunk);
            }
            (Event::Released(key), _) => drop(self.delivered.remove(key)),
            _ => {}
        }
        Some(event)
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
        let entry = match message {
            Message::Ready(key, chunk) => {
                self.unannounced.insert(key, self.arrivals);
                (Event::Ready(key), Some(chunk))
            }
            Message::Released(key) => {
                if let Some(arrival) = self.unannounced.remove(&key) {
                    self.backlog.remove(&arrival);
                    return;
                }
                (Event::Released(key), None)
            }
            Message::Failed(failure) => (Event::Failed(failure), None),
            Message::Settled(revision) => {
                self.settled_revision = revision;
                return;
            }
        };
        self.backlog.insert(self.arrivals, entry);
    }
}
