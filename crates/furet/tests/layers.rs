//! Imports between the library's folders run one way.

use std::fs;
use std::path::{Path, PathBuf};

/// From the top down. A module may use those of later layers, and no other.
const LAYERS: [&[&str]; 13] = [
    &["unstable"],
    &["api"],
    &["dictionary", "index"],
    &["search"],
    &["plan"],
    &["engine"],
    &["patterns"],
    &["text"],
    &["config"],
    &["compare", "store", "suffix"],
    &["pages"],
    &["error", "matches"],
    &["simd"],
];
/// The re-exports of the crate's root that code may use, and their modules.
const RE_EXPORTED: [(&str, &str); 4] =
    [("Costs", "compare"), ("Error", "error"), ("Match", "matches"), ("Strand", "matches")];

fn layer(name: &str) -> Option<usize> {
    let module = RE_EXPORTED.iter().find(|item| item.0 == name).map_or(name, |item| item.1);
    LAYERS.iter().position(|modules| modules.contains(&module))
}

fn files_under(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The first name of each path that starts at the crate's root, outside comments.
fn imports(source: &str) -> Vec<&str> {
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let paths = code.flat_map(|line| line.split("crate::").skip(1));
    let names = paths.flat_map(|path| match path.strip_prefix('{') {
        Some(group) => Vec::from_iter(group.split(", ")),
        None => vec![path],
    });
    names.filter_map(|name| name.split(|c: char| !c.is_alphanumeric()).next()).collect()
}

#[test]
fn no_module_imports_from_its_own_layer_or_above() {
    let mut checked = 0;
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        for file in files_under(&path).iter().filter(|_| module != "lib") {
            let own = layer(module).unwrap_or_else(|| panic!("{module} is in no layer"));
            for name in imports(&fs::read_to_string(file).unwrap()) {
                let is_own = name == module || RE_EXPORTED.contains(&(name, module));
                assert!(is_own || layer(name) > Some(own), "{} uses {name}", file.display());
                checked += 1;
            }
        }
    }
    assert!(checked > 300);
}
