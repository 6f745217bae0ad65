//! The guide's examples print what it says.
#![cfg(unix)]

use std::path::Path;

use crate::run::{FURET, Folder, outcome};

#[test]
fn examples() {
    // A published package holds no guide.
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    let pages = ["guide.md", "grep.md", "explain.md", "indexes.md"]
        .map(|page| std::fs::read_to_string(docs.join(page)));
    let Ok(guide) = pages.into_iter().collect::<Result<String, _>>() else { return };
    let path = format!(
        "{}:{}",
        Path::new(FURET).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let (folder, mut examples) = (Folder::new(), 0);
    for block in guide.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap()) {
        for example in block.split("\n$ ").skip(1) {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            let printed = outcome(folder.program("sh", "-c").arg(line).env("PATH", &path));
            assert_eq!((printed.out.trim_end(), &*printed.err), (expected, ""), "{line}");
            examples += 1;
        }
    }
    assert!(examples > 10);
}
