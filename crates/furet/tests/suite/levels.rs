//! Which instruction sets the suite covers. A searcher that is asked for one that the CPU lacks
//! takes another without a word, so that level's test is ignored, and cargo says so.

use furet::Searcher;

use crate::harness::LEVELS;

fn runs_on(level: &str) -> bool {
    let plan = Searcher::builder().tune(level, None).build(["a"]).unwrap().plan();
    plan.ends_with(&format!(" on {level}"))
}

#[test]
#[cfg_attr(not(cpu_has_avx512), ignore = "this CPU lacks AVX-512, so no test runs those kernels")]
fn the_suite_covers_avx512() {
    assert!(LEVELS.contains(&"avx512") && runs_on("avx512"));
}

#[test]
#[cfg_attr(not(cpu_has_avx2), ignore = "this CPU lacks AVX2, so no test runs those kernels")]
fn the_suite_covers_avx2() {
    assert!(LEVELS.contains(&"avx2") && runs_on("avx2"));
}

#[test]
fn the_suite_covers_every_level_of_this_cpu() {
    let levels =
        Vec::from_iter(["avx512", "avx2", "portable"].into_iter().filter(|level| runs_on(level)));
    assert_eq!(levels, LEVELS, "built on another CPU; run `cargo clean -p furet`");
}
