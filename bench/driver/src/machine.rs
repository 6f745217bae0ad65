//! What the figures were measured on.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::settings::{Settings, peers_worker};

const TOOLS: [(&str, &str); 6] = [
    ("rg", "--version"),
    ("ugrep", "--version"),
    ("grep", "--version"),
    ("tre-agrep", "--version"),
    ("seqkit", "version"),
    ("igzip", "--version"),
];

pub fn heading(settings: &Settings) -> Result<String> {
    let cores = std::thread::available_parallelism()?;
    let mut heading =
        format!("# furet on {cores} cores of {}, with {} kernels", cpu(), simd_level());
    if let Some(commit) = &settings.against {
        heading += &format!(", against {commit}");
    } else if !settings.furet_only {
        let about = Command::new(peers_worker()?).arg("--about").output();
        let about = about.context("starting the peers' worker")?;
        ensure!(about.status.success(), "{}", String::from_utf8_lossy(&about.stderr));
        heading.push('\n');
        heading.extend(String::from_utf8(about.stdout)?.lines().map(|line| format!("\n- {line}")));
        heading += &format!("\n- {}", TOOLS.map(version).join("; "));
    }
    Ok(heading)
}

fn version((program, argument): (&str, &str)) -> String {
    let output = Command::new(program).arg(argument).output().map(|output| output.stdout);
    let output = String::from_utf8_lossy(&output.unwrap_or_default()).into_owned();
    output.lines().next().map_or_else(|| format!("no {program}"), str::to_owned)
}

fn cpu_field(name: &str) -> Option<String> {
    let info = std::fs::read_to_string("/proc/cpuinfo").ok()?;
    let (_, value) = info.lines().find(|line| line.starts_with(name))?.split_once(':')?;
    Some(value.trim().to_owned())
}

fn cpu() -> String {
    let name = cpu_field("model name").unwrap_or_else(|| std::env::consts::ARCH.to_owned());
    // A virtual machine may name only the brand.
    let number = |field| cpu_field(field).and_then(|number| number.parse::<u32>().ok());
    match number("cpu family").zip(number("model")).filter(|_| name.starts_with("AMD")) {
        Some((25, 0..=15 | 32..=95)) => format!("{name} (Zen 3)"),
        Some((25, _)) => format!("{name} (Zen 4)"),
        Some((26, _)) => format!("{name} (Zen 5)"),
        _ => name,
    }
}

/// The level that furet picks: the CPU's best, up to the one that `FURET_SIMD` names.
fn simd_level() -> &'static str {
    let flags = cpu_field("flags").unwrap_or_default();
    let has = |flag| flags.split(' ').any(|present| present == flag);
    match std::env::var("FURET_SIMD").unwrap_or_default().as_str() {
        "portable" => "portable",
        cap if cap != "avx2" && has("avx512_vbmi2") => "AVX-512",
        _ if has("avx2") => "AVX2",
        _ => "portable",
    }
}
