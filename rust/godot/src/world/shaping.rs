//! A world's edits, and the ground that they make of its map.

use std::collections::BTreeMap;
use std::sync::Arc;

use godot::prelude::*;
use portolan_world::addon::Author;
use portolan_world::edits::Edits;
use portolan_world::{Ground, Map};

use crate::edits::PortolanEdits;
use crate::support::engine::is_in_editor;

pub struct Shaping {
    pub edits: Gd<PortolanEdits>,
    /// False for the list that the world made for itself.
    is_given: bool,
    /// By their nodes' instance ids.
    modifiers: BTreeMap<u64, (Arc<Author>, Edits)>,
    pub ground: Option<Arc<Ground>>,
}

impl Shaping {
    pub fn new() -> Self {
        Self {
            edits: PortolanEdits::new_gd(),
            is_given: false,
            modifiers: BTreeMap::new(),
            ground: None,
        }
    }

    pub fn set_map(&mut self, map: Option<Arc<Map>>) {
        self.detach();
        self.ground = map.map(|map| Arc::new(Ground::new(map)));
        if let Some(ground) = &self.ground {
            self.edits.bind_mut().attach(ground);
            self.modifiers.values().for_each(|(author, edits)| ground.replace(author, edits));
        }
    }

    pub fn set_edits(&mut self, edits: Option<Gd<PortolanEdits>>) {
        self.detach();
        (self.is_given, self.edits) =
            (edits.is_some(), edits.map_or_else(PortolanEdits::new_gd, unshared));
        self.ground.iter().for_each(|ground| self.edits.bind_mut().attach(ground));
    }

    /// Whether a scene has to store the list.
    pub fn is_used(&self) -> bool {
        self.is_given || self.edits.bind().is_used()
    }

    /// Equal priorities go by what the edits are, since names and instance ids differ between machines.
    pub fn set_modifier(&mut self, node: u64, priority: i64, edits: Option<Edits>) {
        let new = edits.map(|it| (Arc::new(Author::Modifier(priority, it.digest(), node)), it));
        let old = self.modifiers.remove(&node).map(|old| old.0);
        if let Some(ground) = &self.ground {
            let gone = old.filter(|old| new.as_ref().is_none_or(|new| new.0 != *old));
            gone.iter().for_each(|author| ground.replace(author, &Edits::default()));
            new.iter().for_each(|(author, edits)| ground.replace(author, edits));
        }
        self.modifiers.extend(new.map(|new| (node, new)));
    }

    fn detach(&mut self) {
        self.ground.iter().for_each(|ground| self.edits.bind_mut().detach(ground));
    }
}

/// A game gets a copy of a list that is built into a scene. Otherwise what it changes would still be
/// there when it loads the scene again. Local to Scene would do that too, but would also cut a list
/// that is saved as a file off from that file.
fn unshared(edits: Gd<PortolanEdits>) -> Gd<PortolanEdits> {
    let is_of_scene = edits.get_path().contains("::") && !is_in_editor();
    if is_of_scene { edits.bind().duplicate() } else { edits }
}
