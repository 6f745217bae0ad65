//! Inputs made from the corpus on first use, and kept in its `derived` folder.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, bail, ensure};

use crate::corpus;
use crate::settings::corpus_folder;

/// About 4 kB of english.txt, which makes 10,000 files.
const LINES_PER_FILE: usize = 120;
const FILES_PER_FOLDER: usize = 50;

/// Makes the input that a command's argument names, if it is a derived one and is missing.
pub fn make_if_derived(argument: &str) -> Result<()> {
    let Some(name) = argument.strip_prefix("derived/") else { return Ok(()) };
    let path = corpus_folder()?.join(argument);
    if path.exists() {
        return Ok(());
    }
    // An interrupted run must not leave half an input under the final name.
    let partial = path.with_file_name(format!("{name}.partial"));
    fs::create_dir_all(corpus_folder()?.join("derived"))?;
    match name {
        "english-x10.txt" => fs::write(&partial, corpus::text("english")?.repeat(10))?,
        "russian-x30.txt" => fs::write(&partial, corpus::text("russian")?.repeat(30))?,
        "tiny.txt" => fs::write(&partial, "A play by\nShakespeare\n")?,
        "english.txt.gz" => gzip(&corpus_folder()?.join("english.txt"), &partial)?,
        "tree" => split_into_tree(&corpus::text("english")?, &partial)?,
        _ => bail!("no recipe for {argument}"),
    }
    Ok(fs::rename(partial, path)?)
}

fn gzip(from: &Path, to: &Path) -> Result<()> {
    let status =
        Command::new("gzip").stdin(File::open(from)?).stdout(File::create(to)?).status()?;
    ensure!(status.success(), "gzip: {status}");
    Ok(())
}

fn split_into_tree(text: &[u8], root: &Path) -> Result<()> {
    let lines: Vec<_> = text.split_inclusive(|&byte| byte == b'\n').collect();
    for (rank, file) in lines.chunks(LINES_PER_FILE).enumerate() {
        let folder = root.join(format!("{:03}", rank / FILES_PER_FOLDER));
        fs::create_dir_all(&folder)?;
        fs::write(folder.join(format!("{rank:05}.txt")), file.concat())?;
    }
    Ok(())
}
