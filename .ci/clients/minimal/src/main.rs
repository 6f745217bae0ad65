//! Without its default features, furet searches for literals and lists, and names what is missing.

use furet::Searcher;

fn main() -> Result<(), furet::Error> {
    assert_eq!(Searcher::new("ana")?.count(b"bananas"), 2);

    let list = Searcher::builder().ignore_case(true).whole_words(true).build(["thé", "the"])?;
    let found =
        Vec::from_iter(list.find_iter("THÉ, theme, The".as_bytes()).map(|found| found.range()));
    assert_eq!(found, [0..4, 13..16]);

    let expression = Searcher::builder().regex(true).build(["a+b"]);
    assert!(expression.is_err_and(|error| error.to_string().contains("regex")));
    let approximate = Searcher::builder().max_errors(1).build(["banana"]);
    assert!(approximate.is_err_and(|error| error.to_string().contains("approximate")));
    Ok(())
}
