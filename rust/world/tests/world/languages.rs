use std::collections::BTreeSet;

use portolan_world::Language;
use proptest::prelude::*;

use crate::support::*;

fn languages() -> impl Iterator<Item = &'static Language> {
    PLANETS.iter().flat_map(|world| world.map.languages())
}

fn assert_is_a_sayable_name(name: &str) {
    assert!(
        (4..=20).contains(&name.chars().count()) && name.starts_with(char::is_uppercase),
        "{name}"
    );
    for word in name.to_lowercase().split([' ', '-']) {
        assert!(word.chars().all(|letter| Language::alphabet().any(|it| it == letter)), "{name}");
        let vowels: Vec<_> =
            word.chars().map(|it| !"bcdfghjklmnpqrstvwxyzñłšžčçśş".contains(it)).collect();
        assert!(
            vowels.contains(&true) && vowels.chunk_by(|a, b| a == b).all(|run| run.len() <= 2),
            "{name}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_word_always_has_the_same_translation(word in "[a-zé]{1,30}", other in "\\PC{0,40}", which in 0..72usize) {
        let language = languages().nth(which).unwrap();
        let (own, length) = (language.translate(&word), word.chars().count());
        prop_assert!((1..=length + 1 + length / 4).contains(&own.chars().count()), "{own}");
        prop_assert_eq!(
            language.translate(&format!("{other} {word}, 12 ({word})!")),
            format!("{} {own}, 12 ({own})!", language.translate(&other))
        );
        prop_assert_eq!(language.translate(&word.to_uppercase()).to_lowercase(), own);
    }

    #[test]
    fn invented_names_can_be_said(key: u64) {
        languages().for_each(|language| assert_is_a_sayable_name(&language.invent_name(key)));
    }
}

#[test]
fn translations_keep_capitals_and_differ_by_word_and_language() {
    let translations: BTreeSet<_> = languages().map(|it| it.translate("Fair winds")).collect();
    assert_eq!(translations.len(), 72);
    for language in languages() {
        let [plain, title, loud] =
            ["harbour", "Harbour", "HARBOUR"].map(|word| language.translate(word));
        assert!(
            title.starts_with(char::is_uppercase)
                && title.to_lowercase() == plain
                && loud == plain.to_uppercase()
        );
        assert_ne!(plain, language.translate("rigging"));
        assert!(
            language.translate("circumnavigation").chars().count()
                > language.translate("of").chars().count()
        );
        assert_eq!(language.translate(""), "");
    }
}

#[test]
fn each_region_names_itself_and_its_ports() {
    for world in PLANETS.iter() {
        let (map, names) = (&world.map, world.map.field("language").unwrap().legend());
        assert!(map.languages().iter().map(Language::name).eq(names));
        assert_eq!(names.iter().collect::<BTreeSet<_>>().len(), 12);
        names
            .iter()
            .chain(map.ports().iter().map(|port| &port.name))
            .for_each(|name| assert_is_a_sayable_name(name));
        assert!(map.ports().iter().all(|port| port.language == map.language_at(port.position)));
        assert!(map.ports().iter().map(|port| port.language).collect::<BTreeSet<_>>().len() >= 11);
        assert!(
            (8..45).contains(
                &map.ports().iter().filter(|port| port.name.contains([' ', '-'])).count()
            )
        );
        let borders = places([512, 256]).filter(|&[x, z]| {
            world.value("language", [x, z]) != world.value("language", [x - 1, z])
        });
        assert!(borders.count() < 2500, "regions are whole");
    }
}

#[test]
fn a_thousand_ports_of_one_language_have_different_names() {
    let world = World::new(settings(|it| {
        (it.port_count, it.language_count, it.map_size) = (1100, 1, [1024, 512])
    }));
    let names: BTreeSet<_> = world.map.ports().iter().map(|port| &port.name).collect();
    assert!(names.len() > 1000 && names.len() == world.map.ports().len(), "{}", names.len());
}
