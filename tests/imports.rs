//! No two modules of one folder import each other, directly or by way of others.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

type ModulePath = Vec<String>;

#[derive(Default)]
struct Crate {
    /// What each module names in its `use` declarations.
    imports: BTreeMap<ModulePath, Vec<ModulePath>>,
    /// The same for its `pub use` declarations.
    exports: BTreeMap<ModulePath, Vec<ModulePath>>,
    /// What each module defines, also by `define_index!`.
    items: BTreeSet<ModulePath>,
}

/// The paths of a `use` tree without its spaces.
fn paths(tree: &str) -> Vec<ModulePath> {
    let segments = |path: &str| path.split("::").filter(|it| !it.is_empty()).map(String::from).collect::<Vec<_>>();
    let Some((prefix, inner)) = tree.split_once('{') else { return vec![segments(tree)] };
    let mut depth = 0;
    let parts = inner[..inner.len() - 1].split(|character| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        character == ',' && depth == 0
    });
    parts.filter(|it| !it.is_empty()).flat_map(paths).map(|rest| [segments(prefix), rest].concat()).collect()
}

impl Crate {
    fn read(&mut self, path: &Path, module: &[String]) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let is_folder_itself = ["src", "mod", "lib"].contains(&name);
        let module: ModulePath = module.iter().cloned().chain((!is_folder_itself).then(|| name.into())).collect();
        if path.is_dir() {
            return path.read_dir().unwrap().for_each(|entry| self.read(&entry.unwrap().path(), &module));
        } else if name == "tests" || path.extension().unwrap() != "rs" {
            return;
        }
        let text = std::fs::read_to_string(path).unwrap();
        let words = Vec::from_iter(text.split_whitespace());
        for pair in words.windows(2) {
            if ["struct", "enum", "fn", "const", "type", "trait"].contains(&pair[0]) || pair[1].ends_with("Index;") {
                let name = pair[1].split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap();
                self.items.insert([&module[..], &[name.into()]].concat());
            }
        }
        for (start, _) in text.match_indices("use ") {
            let visibility = text[..start].rsplit('\n').next().unwrap();
            if !["", "pub ", "pub(crate) ", "pub(super) "].contains(&visibility) {
                continue;
            }
            let tree: String = text[start + 4..].split(';').next().unwrap().split_whitespace().collect();
            for path in paths(&tree) {
                let ups = path.iter().take_while(|segment| *segment == "super").count();
                let absolute = match path[0].as_str() {
                    "crate" => path[1..].to_vec(),
                    _ => [&module[..module.len() - ups], &path[ups..]].concat(),
                };
                if !visibility.is_empty() {
                    self.exports.entry(module.clone()).or_default().push(absolute.clone());
                }
                self.imports.entry(module.clone()).or_default().push(absolute);
            }
        }
    }

    /// Follows the re-exports.
    fn definition(&self, path: &[String]) -> Option<ModulePath> {
        let (name, module) = path.split_last()?;
        let exports = self.exports.get(module).into_iter().flatten().filter_map(|export| export.split_last());
        let mut sources =
            exports.filter(|(last, source)| [name.as_str(), "*"].contains(&last.as_str()) && *source != module);
        let exported = sources.find_map(|(_, source)| self.definition(&[source, std::slice::from_ref(name)].concat()));
        exported.or_else(|| self.items.get(path).cloned())
    }

    /// The imports from one file or folder to another of the same folder.
    fn edges(&self) -> BTreeSet<(String, String)> {
        let edge = |from: &ModulePath, to: &ModulePath| {
            let common = from.iter().zip(to).take_while(|(one, other)| one == other).count();
            Some((from.get(..=common)?.join("/"), to.get(..=common)?.join("/")))
        };
        let imports = self.imports.iter().flat_map(|(from, paths)| paths.iter().map(move |to| (from, to)));
        imports.filter_map(|(from, to)| edge(from, self.definition(to).as_ref().unwrap_or(to))).collect()
    }
}

fn edges_of(package: &str) -> BTreeSet<(String, String)> {
    let mut read = Crate::default();
    read.read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(package).join("src"), &[]);
    read.edges()
}

#[test]
fn imports_make_no_circle() {
    for package in ["sdt-macros", "sdt-runtime"] {
        let mut edges = edges_of(package);
        assert!(edges.len() > 100, "{package} has only {} imports", edges.len());
        // What is left once the loose ends are gone lies on a circle.
        loop {
            let (sources, targets): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
            if sources == targets {
                break;
            }
            edges.retain(|(from, to)| targets.contains(from) && sources.contains(to));
        }
        assert!(edges.is_empty(), "{package}: {edges:#?}");
    }
}

#[test]
fn the_parser_knows_of_neither_recovery_nor_repair() {
    let edges = edges_of("sdt-runtime");
    let imported = Vec::from_iter(edges.iter().filter(|(from, _)| from == "parser").map(|(_, to)| to));
    assert_eq!(imported, ["api", "source", "table", "values"]);
}
