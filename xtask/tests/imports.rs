//! No two files of a crate import each other, directly or by way of others.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use petgraph::Graph;
use petgraph::algo::tarjan_scc;
use syn::visit::{self, Visit};
use syn::{Item, ItemMod, ItemUse, UseTree, Visibility};

/// The names from a crate's root to a module, or to an item.
type Route = Vec<String>;

/// What one file says of the others, outside its tests.
#[derive(Default)]
struct Module {
    /// The paths that it uses, as written.
    paths: Vec<Route>,
    /// Those that it only passes on, by their names here.
    passed_on: BTreeMap<String, Route>,
}

impl Visit<'_> for Module {
    fn visit_item_mod(&mut self, module: &ItemMod) {
        if !is_for_tests(module) {
            visit::visit_item_mod(self, module);
        }
    }

    fn visit_item_use(&mut self, import: &ItemUse) {
        for (name, path) in leaves(&import.tree, &[]) {
            match import.vis {
                Visibility::Inherited => self.paths.push(path),
                _ => drop(self.passed_on.insert(name, path)),
            }
        }
    }

    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        let names = path.segments.iter().map(|segment| segment.ident.to_string());
        self.paths.extend((path.segments.len() > 1).then(|| names.collect()));
        visit::visit_path(self, path);
    }
}

fn is_for_tests(module: &ItemMod) -> bool {
    module.ident == "tests"
}

/// Each name that an import brings in, with its path.
fn leaves(tree: &UseTree, before: &[String]) -> Vec<(String, Route)> {
    let with = |name: &syn::Ident| [before, &[name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => leaves(&path.tree, &with(&path.ident)),
        UseTree::Name(name) => vec![(name.ident.to_string(), with(&name.ident))],
        UseTree::Rename(name) => vec![(name.rename.to_string(), with(&name.ident))],
        UseTree::Glob(_) => vec![("*".into(), before.into())],
        UseTree::Group(group) => group.items.iter().flat_map(|it| leaves(it, before)).collect(),
    }
}

/// Reads a module and those below it. `source` gives the text of each.
fn read(route: Route, source: &dyn Fn(&Route) -> String, all: &mut BTreeMap<Route, Module>) {
    let (file, mut module) = (syn::parse_file(&source(&route)).unwrap(), Module::default());
    module.visit_file(&file);
    for item in &file.items {
        if let Item::Mod(child @ ItemMod { content: None, .. }) = item
            && !is_for_tests(child)
        {
            read([&route[..], &[child.ident.to_string()]].concat(), source, all);
        }
    }
    all.insert(route, module);
}

/// The module that defines what a path in the module `from` names, unless that is in another crate.
fn home(from: &Route, path: &[String], all: &BTreeMap<Route, Module>) -> Option<Route> {
    let mut at = from.clone();
    for (step, name) in path.iter().enumerate() {
        let child = [&at[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => at.clear(),
            "super" => drop(at.pop()),
            "self" => {}
            _ if all.contains_key(&child) => at = child,
            _ if step == 0 => return None,
            _ if let Some(path) = all[&at].passed_on.get(name) => return home(&at, path, all),
            _ => break,
        }
    }
    Some(at)
}

fn circles(source: &dyn Fn(&Route) -> String) -> Vec<Vec<String>> {
    let (mut all, mut graph) = (BTreeMap::new(), Graph::new());
    read(Route::new(), source, &mut all);
    let nodes = BTreeMap::from_iter(all.keys().map(|at| (at, graph.add_node(at.join("::")))));
    for (route, module) in &all {
        for used in module.paths.iter().filter_map(|path| home(route, path, &all)) {
            graph.update_edge(nodes[route], nodes[&used], ());
        }
    }
    let groups = tarjan_scc(&graph).into_iter().filter(|group| group.len() > 1);
    groups.map(|group| group.into_iter().map(|node| graph[node].clone()).collect()).collect()
}

#[test]
fn a_circle_is_found_through_a_re_export_and_an_inline_path() {
    let source = |route: &Route| match route.join("/").as_str() {
        "" => "mod a; mod b; pub use b::B;".into(),
        "a" => "use crate::B;".into(),
        _ => "fn f() { super::a::g() }".into(),
    };
    assert_eq!(circles(&source).concat().len(), 2);
}

#[test]
fn no_crate_has_one() {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    let crates = fs::read_dir(xtask.join("../crates")).unwrap().map(|entry| entry.unwrap().path());
    let found = crates.chain([xtask.into()]).flat_map(|folder| {
        let source = |route: &Route| {
            let path = route.join("/");
            let names = [
                format!("{path}.rs"),
                format!("./{path}/mod.rs"),
                "lib.rs".into(),
                "main.rs".into(),
            ];
            names
                .iter()
                .find_map(|name| fs::read_to_string(folder.join("src").join(name)).ok())
                .unwrap()
        };
        Vec::from_iter(circles(&source).into_iter().map(|files| (folder.clone(), files)))
    });
    assert_eq!(Vec::from_iter(found), []);
}
