use std::sync::Arc;

use godot::prelude::*;
use portolan_world::{Language, Map};

/// The invented language of a region.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanLanguage {
    /// What it calls itself. Unique on its map.
    #[var(no_set)]
    name: GString,
    map: Arc<Map>,
    index: usize,
}

#[godot_api]
impl PortolanLanguage {
    /// Replaces each word with its own, always the same one. Short words stay short, and capitals
    /// and all that is not a letter stay as they are.
    #[func]
    fn translate(&self, text: GString) -> GString {
        self.language().translate(&text.to_string()).as_str().into()
    }

    /// A name for a place, a person or a ship, of at most 20 letters. The same key gives the same name.
    #[func]
    fn invent_name(&self, key: i64) -> GString {
        self.language().invent_name(key as u64).as_str().into()
    }

    /// Every letter that any language uses, in lower case. A font of your own needs these and their capitals.
    #[func]
    fn get_alphabet() -> GString {
        String::from_iter(Language::alphabet()).as_str().into()
    }
}

impl PortolanLanguage {
    pub fn wrap(map: &Arc<Map>, index: usize) -> Gd<Self> {
        Gd::from_object(Self {
            name: map.languages()[index].name().into(),
            map: map.clone(),
            index,
        })
    }

    fn language(&self) -> &Language {
        &self.map.languages()[self.index]
    }
}
