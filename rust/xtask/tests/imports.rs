//! The modules of each crate depend on each other in one direction only.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::Visit;
use syn::{UseTree, Visibility};

/// From the crate's root.
type ItemPath = Vec<String>;
/// Each file's module, and its text.
type Sources = BTreeMap<ItemPath, String>;

/// The paths that a file names.
#[derive(Default)]
struct Paths {
    used: Vec<ItemPath>,
    exported: Vec<ItemPath>,
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let is_private = matches!(item.vis, Visibility::Inherited);
        flatten(&item.tree, &[], if is_private { &mut self.used } else { &mut self.exported });
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.used.push(path.segments.iter().map(|it| it.ident.to_string()).collect());
        syn::visit::visit_path(self, path);
    }

    /// The only modules within a file are its tests.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}

    fn visit_visibility(&mut self, _: &Visibility) {}
}

fn flatten(tree: &UseTree, prefix: &[String], paths: &mut Vec<ItemPath>) {
    let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => flatten(&path.tree, &with(&path.ident), paths),
        UseTree::Group(group) => group.items.iter().for_each(|it| flatten(it, prefix, paths)),
        UseTree::Name(name) => paths.push(with(&name.ident)),
        UseTree::Rename(rename) => paths.push(with(&rename.ident)),
        UseTree::Glob(_) => paths.push(prefix.to_vec()),
    }
}

/// `None` for a path into another crate, or a local name.
fn absolute(path: &[String], from: &ItemPath, sources: &Sources) -> Option<ItemPath> {
    let is_child = path.len() > 1 && sources.contains_key(&[from, &path[..1]].concat());
    let is_rooted = ["crate", "super", "self"].contains(&path[0].as_str()) && path.len() > 1;
    let mut absolute = (is_child || is_rooted).then(|| from.clone())?;
    for segment in path {
        match segment.as_str() {
            "crate" => absolute.clear(),
            "super" => _ = absolute.pop(),
            "self" => {}
            _ => absolute.push(segment.clone()),
        }
    }
    Some(absolute)
}

/// Each file, with each file that defines something that it uses.
fn imports(sources: &Sources) -> BTreeSet<(ItemPath, ItemPath)> {
    let (mut used, mut exports) = (Vec::new(), BTreeMap::new());
    for (module, text) in sources {
        let mut paths = Paths::default();
        paths.visit_file(&syn::parse_file(text).unwrap());
        let resolve = |path: &ItemPath| absolute(path, module, sources);
        used.extend(paths.used.iter().filter_map(resolve).map(|path| (module.clone(), path)));
        for path in paths.exported.iter().filter_map(resolve) {
            exports.insert([module, &path[path.len() - 1..]].concat(), path);
        }
    }
    let definer = |mut path: ItemPath| loop {
        let depth = (0..=path.len()).rfind(|&it| sources.contains_key(&path[..it])).unwrap();
        match path.get(..=depth).and_then(|item| exports.get(item)).filter(|&it| *it != path) {
            Some(exported) => path.clone_from(exported),
            None => return path[..depth].to_vec(),
        }
    };
    used.into_iter().map(|(module, path)| (module, definer(path))).collect()
}

/// The imports that are part of a circle, among the files and folders of any folder that is less
/// than `depth` deep.
fn circles(sources: &Sources, depth: usize) -> Vec<String> {
    let mut edges = BTreeSet::new();
    for (from, to) in imports(sources) {
        let shared = from.iter().zip(&to).take_while(|(from, to)| from == to).count();
        if from != to && shared < depth {
            edges.insert([from, to].map(|it| it[..it.len().min(shared + 1)].join("::")));
        }
    }
    // What leads nowhere, or is reached from nowhere, is in no circle.
    loop {
        let before = edges.clone();
        edges.retain(|[from, to]| {
            before.iter().any(|it| it[0] == *to) && before.iter().any(|it| it[1] == *from)
        });
        if edges == before {
            return edges.into_iter().map(|edge| edge.join(" -> ")).collect();
        }
    }
}

fn read(folder: &Path, module: &[String]) -> Sources {
    let mut sources = Sources::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner = [module, &[name.to_owned()]].concat();
        if path.is_dir() {
            sources.extend(read(&path, &inner));
        } else if path.extension().is_some_and(|it| it == "rs") {
            let module = if ["mod", "lib"].contains(&name) { module.to_vec() } else { inner };
            sources.insert(module, std::fs::read_to_string(path).unwrap());
        }
    }
    sources
}

fn sources_of(package: &str) -> Sources {
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(package).join("src"), &[])
}

#[test]
fn no_modules_import_each_other() {
    // An algorithm's steps may share a type with the file that calls them.
    for (package, depth) in [("layers", usize::MAX), ("godot", usize::MAX), ("world", 1)] {
        assert_eq!(circles(&sources_of(package), depth), [""; 0], "in rust/{package}");
    }
}

#[test]
fn new_circle_is_found_through_exports_and_within_folders() {
    let with = |package, file: &str, line| {
        let mut sources = sources_of(package);
        *sources.get_mut(&Vec::from_iter(file.split('/').map(String::from))).unwrap() += line;
        sources
    };
    let found = circles(&with("world", "map/routes", "use crate::local::Town;"), 1);
    assert!(found.contains(&"map -> local".into()), "{found:?}");
    let found = circles(&with("world", "terrain/area", "fn of(_: &crate::Map) {}"), 1);
    assert!(found.contains(&"terrain -> map".into()), "{found:?}");
    let found = circles(&with("godot", "layers/node", "use super::Roster;"), usize::MAX);
    assert!(found.contains(&"layers::node -> layers::roster".into()), "{found:?}");
}
