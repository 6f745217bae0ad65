//! Inputs made from the corpus on first use, and kept in its `derived` folder.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::iter::repeat_with;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, bail, ensure};

use crate::corpus;
use crate::settings::{corpus_folder, furet_program};

/// About 4 kB of english.txt, which makes 10,000 files.
const LINES_PER_FILE: usize = 120;
const FILES_PER_FOLDER: usize = 50;

/// Makes the input that a command's argument names, if it is a derived one and is missing.
pub fn make_if_derived(argument: &str) -> Result<()> {
    let Some(name) = argument.strip_prefix("derived/") else { return Ok(()) };
    let path = corpus_folder()?.join(argument);
    // A dictionary is quick to make, and one that another version saved might be built again on opening.
    if path.exists() && !name.ends_with(".dict") && !name.ends_with(".compact") {
        return Ok(());
    }
    // An interrupted run must not leave half an input under the final name.
    let partial = path.with_file_name(format!("{name}.partial"));
    fs::create_dir_all(corpus_folder()?.join("derived"))?;
    match name {
        "english-x10.txt" => fs::write(&partial, corpus::text("english")?.repeat(10))?,
        "russian-x30.txt" => fs::write(&partial, corpus::text("russian")?.repeat(30))?,
        "bible-320m.txt" => fs::write(&partial, repeated("bible", 320_000_000)?)?,
        "chinese-120m.txt" => fs::write(&partial, repeated("chinese", 120_000_000)?)?,
        "russian-120m.txt" => fs::write(&partial, repeated("russian", 120_000_000)?)?,
        "repository" => repository(&partial)?,
        "dna-x10.txt" => fs::write(&partial, relabelled(&corpus::text("dna")?))?,
        "dna.sa" | "dna.fm" => {
            save(&format!("index build --kind {} dna.txt", &name[4..]), &partial)?
        }
        "dna-x10.sa" | "dna-x10.fm" => {
            save(&format!("index build --kind {} derived/dna-x10.txt", &name[8..]), &partial)?
        }
        "mers-10k.txt" => fs::write(&partial, mers(10_000)?)?,
        "mers-100k.txt" => fs::write(&partial, mers(100_000)?)?,
        "mers-1m.txt" => fs::write(&partial, mers(1_000_000)?)?,
        "mers-10m.txt" => fs::write(&partial, mers(10_000_000)?)?,
        "kmers-1m.dict" => save("compile -f kmers-1m.txt", &partial)?,
        "kmers-1m.compact" => save("compile --compact -f kmers-1m.txt", &partial)?,
        "reads-100k.compact" => save("compile --compact -f reads-100k.txt", &partial)?,
        "one-line.txt" => fs::write(&partial, &corpus::list("kmers-1m")?[0])?,
        "tiny.txt" => fs::write(&partial, "A play by\nShakespeare\n")?,
        "english.txt.gz" => gzip(&corpus_folder()?.join("english.txt"), &partial)?,
        "tree" => split_into_tree(&corpus::text("english")?, &partial)?,
        "mixed.txt" => fs::write(&partial, mixed()?)?,
        "sources" => vendor_sources(&partial)?,
        _ => bail!("no recipe for {argument}"),
    }
    Ok(fs::rename(partial, path)?)
}

/// Whole copies of a text, at least `length` bytes in all.
fn repeated(name: &str, length: usize) -> Result<Vec<u8>> {
    let text = corpus::text(name)?;
    Ok(text.repeat(length.div_ceil(text.len())))
}

/// The tree as a git repository, with rules at its root and in every tenth folder.
fn repository(root: &Path) -> Result<()> {
    split_into_tree(&corpus::text("english")?, root)?;
    let rules = "/target/\nbuild/\nnode_modules/\n__pycache__/\n*.o\n*.py[co]\n*.log\n*~\n.env*\n\
                 docs/**/*.html\n/19?/\n*77.txt\n!*177.txt\n";
    fs::write(root.join(".gitignore"), rules)?;
    for folder in (0..200).step_by(10) {
        fs::write(root.join(format!("{folder:03}/.gitignore")), "*.tmp\n*13.txt\n")?;
    }
    let status = Command::new("git").args(["init", "--quiet"]).arg(root).status()?;
    ensure!(status.success(), "git init: {status}");
    Ok(())
}

/// The text, then nine copies whose bases are permuted, so that a long k-mer occurs no more often.
fn relabelled(dna: &[u8]) -> Vec<u8> {
    let orders = ["ACGT", "ACTG", "AGCT", "ATGC", "CAGT", "CATG", "CGTA", "GCAT", "GTAC", "TCGA"];
    let copies = orders.map(str::as_bytes).into_iter().flat_map(|order| {
        dna.iter().map(|base| b"ACGT".iter().position(|b| b == base).map_or(*base, |at| order[at]))
    });
    copies.collect()
}

/// Distinct 31-mers from all over dna.txt, one a line.
fn mers(count: usize) -> Result<Vec<u8>> {
    let (dna, mut rng) = (corpus::text("dna")?, corpus::seeded());
    let mut seen = HashSet::with_capacity(count);
    let cuts = repeat_with(|| &dna[rng.usize(..dna.len() - 31)..][..31]);
    let lines = cuts.filter(|&mer| seen.insert(mer)).take(count).flat_map(|mer| [mer, b"\n"]);
    Ok(lines.flatten().copied().collect())
}

/// Runs a command of furet that takes `-o`.
fn save(arguments: &str, to: &Path) -> Result<()> {
    arguments.split(' ').try_for_each(make_if_derived)?;
    let mut command = Command::new(furet_program()?);
    command.args(arguments.split(' ')).arg("-o").arg(to);
    let status = command.current_dir(corpus_folder()?).status()?;
    ensure!(status.success(), "furet {arguments}: {status}");
    Ok(())
}

/// English, Russian, proteins and a seeded server log, about 40 MB of each.
fn mixed() -> Result<Vec<u8>> {
    let proteins = fs::read(corpus_folder()?.join("proteins.fa"))?;
    let mut text =
        [corpus::text("english")?, corpus::text("russian")?.repeat(10), proteins.repeat(3)]
            .concat();
    let (words, mut rng) = (corpus::list("words-10k")?, corpus::seeded());
    for second in 0..300_000 {
        let [page, user] = [(); 2].map(|()| words[rng.usize(..words.len())].escape_ascii());
        let address = [(); 4].map(|()| rng.u8(..).to_string()).join(".");
        let (level, status, remark) = match rng.u8(..100) {
            0 => ("ERROR", 502, "upstream timeout".to_owned()),
            1 => ("WARN", 404, format!("reported by {user}@example.org")),
            2 => ("INFO", 200, "cached until 2031-01-15 at noon".to_owned()),
            _ => ("INFO", 200, format!("served to {user}")),
        };
        let time = format!(
            "2026-03-{:02}T{:02}:{:02}:{:02}Z",
            second / 86_400 + 1,
            second / 3600 % 24,
            second / 60 % 60,
            second % 60
        );
        text.extend(
            format!(
                "{time} {level} {address} \"GET /pages/{page} HTTP/1.1\" {status} {} {remark}\n",
                rng.u16(..)
            )
            .bytes(),
        );
    }
    Ok(text)
}

/// The Rust, C and Markdown files of the crates that the benchmark locks.
fn vendor_sources(root: &Path) -> Result<()> {
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    let vendored = Command::new("cargo")
        .args(["vendor", "--locked", "--manifest-path", manifest])
        .arg(root)
        .output()?;
    ensure!(vendored.status.success(), "cargo vendor: {}", vendored.status);
    let mut folders = vec![root.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() {
                folders.push(path);
            } else if !path
                .extension()
                .is_some_and(|kind| ["rs", "c", "h", "md"].map(OsStr::new).contains(&kind))
            {
                fs::remove_file(path)?;
            }
        }
    }
    Ok(())
}

fn gzip(from: &Path, to: &Path) -> Result<()> {
    let status =
        Command::new("gzip").stdin(File::open(from)?).stdout(File::create(to)?).status()?;
    ensure!(status.success(), "gzip: {status}");
    Ok(())
}

fn split_into_tree(text: &[u8], root: &Path) -> Result<()> {
    let lines: Vec<_> = text.split_inclusive(|&byte| byte == b'\n').collect();
    for (index, file) in lines.chunks(LINES_PER_FILE).enumerate() {
        let folder = root.join(format!("{:03}", index / FILES_PER_FOLDER));
        fs::create_dir_all(&folder)?;
        fs::write(folder.join(format!("{index:05}.txt")), file.concat())?;
    }
    Ok(())
}
