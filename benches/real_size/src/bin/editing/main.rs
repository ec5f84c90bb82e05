//! `syntax_tree` beside tree-sitter, on sound files and on half-written ones.
//!
//!     cargo run --release --bin editing -- python /usr/lib/python3.11
//!     cargo run --release --bin editing -- lua /usr/share/lua/5.1
//!
//! With `--show` after the folder, it prints each damaged line that costs us a definition or a second error.

// The examples' own programs and the other benchmarks use what is left over.
#![allow(dead_code)]

#[path = "../../../../../examples/python/ast.rs"]
mod ast;
#[path = "../../../../../examples/python/children.rs"]
mod children;
#[path = "../../../../../examples/python/fstrings.rs"]
mod fstrings;
#[path = "../../../../../examples/python/grammar.rs"]
mod grammar;
#[path = "../../../../../examples/python/lists.rs"]
mod lists;
#[path = "../../../../../examples/python/literals.rs"]
mod literals;
#[path = "../../../../../examples/python/nodes.rs"]
mod nodes;
#[path = "../../../../../examples/python/outline.rs"]
mod outline;

mod damage;
#[path = "../../files.rs"]
mod files;
mod growth;
mod languages;
#[path = "../../../../src/lua.rs"]
mod lua;
mod outlines;
#[path = "../../../../src/race.rs"]
mod race;

use damage::Damage;
use languages::Language;
use race::{Contestant, race, timed_work};
use std::time::Duration;

/// Of each file, for each kind of damage. Those that are still valid are left out.
const COPIES: usize = 4;
/// Stands between the files, since none has it.
const SEPARATOR: char = '\0';

#[derive(Default)]
struct Score {
    kept: usize,
    errors: usize,
}

fn compare_outlines(language: Language, files: &[String], damage: Damage, shows: bool) {
    let (rng, mut scores) = (&mut fastrand::Rng::with_seed(1), <[Score; 2]>::default());
    let (mut count, mut values) = (0, 0);
    for text in files {
        let (sound, tokens) = (language.outlines(text), language.tokens(text));
        for (line, broken) in (0..COPIES).filter_map(|_| damage.apply(text, &tokens, rng)) {
            let outlines = language.outlines(&broken);
            if outlines[0].errors == 0 {
                continue;
            }
            let kept = [0, 1].map(|parser| outlines[parser].keeps(&sound[parser], line));
            for parser in [0, 1] {
                scores[parser].kept += usize::from(kept[parser]);
                scores[parser].errors += outlines[parser].errors;
            }
            (count, values) = (count + 1, values + usize::from(outlines[0].has_value));
            if shows && (!kept[0] || outlines[0].errors > 1) {
                let [old, new] = [text, &broken].map(|text| text.lines().nth(line).unwrap_or_default());
                println!("{} at {}: {old:?} became {new:?}", if kept[0] { "errors" } else { "lost" }, line + 1);
                outlines[0].messages.iter().take(4).for_each(|message| println!("    {message}"));
            }
        }
    }
    let share = |part: usize| part as f64 / count as f64;
    let [ours, theirs] = &scores;
    println!("{damage:?}: {count} broken files");
    println!(
        "  definitions keep their places  sdt! {:.1}%, tree-sitter {:.1}%",
        100.0 * share(ours.kept),
        100.0 * share(theirs.kept)
    );
    println!(
        "  errors for each                sdt! {:.2}, tree-sitter {:.2}",
        share(ours.errors),
        share(theirs.errors)
    );
    println!("  with a value                   sdt! {:.1}%", 100.0 * share(values));
}

/// `parse` gives its time and the length of its tree. Dropping the tree is not timed.
fn contestant(name: &'static str, parse: impl Fn(&str) -> (Duration, usize) + 'static) -> Contestant {
    let run = move |text: &str| {
        let runs = text.split(SEPARATOR).map(&parse);
        Some(runs.fold((Duration::ZERO, 0), |(total, sum), (time, length)| (total + time, sum + length as u64)))
    };
    // Under callgrind, all that comes before the race would take too long.
    Contestant::new(name, run).uncounted()
}

fn main() -> Result<(), String> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let (language, folder, options) = match &arguments[..] {
        [name, folder, options @ ..] if name == "python" => (Language::Python, folder, options),
        [name, folder, options @ ..] if name == "lua" => (Language::Lua, folder, options),
        _ => return Err("give `python` or `lua`, and a folder of such files".into()),
    };
    if options == [growth::PEAK] {
        return growth::print_peak(language, folder);
    }
    let mut files = Vec::new();
    files::gather(folder.as_ref(), language.extension(), &mut files).map_err(|error| format!("{folder}: {error}"))?;
    let all = files.len();
    files.retain(|text| language.outlines(text).iter().all(|outline| outline.errors == 0));
    println!("{} of {all} files are valid to both\n", files.len());
    let shows = options == ["--show"];
    Damage::ALL.into_iter().for_each(|damage| compare_outlines(language, &files, damage, shows));
    if shows || files.is_empty() {
        return Ok(());
    }
    let contestants = vec![
        contestant("sdt!", move |text| language.time(text)),
        contestant("tree-sitter", move |text| {
            let mut parser = language.tree_sitter();
            let (time, tree) = timed_work(|| parser.parse(text, None));
            (time, tree.filter(|tree| !tree.root_node().has_error()).map_or(0, |_| text.len()))
        }),
    ];
    race("\nValid files", &files.join(&SEPARATOR.to_string()), contestants)?;
    growth::compare(language, &files)
}
