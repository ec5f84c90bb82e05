//! `repair` beside lrpar, on Lua files with one token deleted, inserted or replaced.
//!
//!     cargo run --release --bin repair -- FILE.lua...

mod tokens;
mod with_lrpar;

use sdt_benches::lua;
use sdt_benches::race::timed_work;
use std::hint::black_box;
use tokens::{Damage, tokens};
use with_lrpar::Lrpar;

/// Of each file, for each kind of damage. Those that are still Lua are left out.
const COPIES: usize = 6;
const ROUNDS: usize = 3;

#[derive(Clone, Copy)]
struct Outcome {
    has_value: bool,
    errors: usize,
    seconds: f64,
}

struct Sample {
    damage: Damage,
    /// For `parse` on the sound file.
    clean_seconds: f64,
    ours: Outcome,
    theirs: Outcome,
}

fn measure(work: impl Fn() -> (bool, usize)) -> Outcome {
    let mut rounds = [(); ROUNDS].map(|()| {
        let (time, (has_value, errors)) = timed_work(&work);
        Outcome { has_value, errors, seconds: time.as_secs_f64() }
    });
    rounds.sort_by(|one, other| one.seconds.total_cmp(&other.seconds));
    rounds[ROUNDS / 2]
}

fn samples(path: &str, lrpar: &Lrpar, rng: &mut fastrand::Rng) -> Result<Vec<Sample>, String> {
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    let text = String::from_utf8_lossy(lua::lexical::without_shebang(&bytes));
    let (sound, mut samples) = (tokens(&text)?, Vec::new());
    if sound.is_empty() || !lua::is_valid(&text) {
        return Err("this is empty, or no Lua".into());
    }
    for damage in Damage::ALL.repeat(COPIES) {
        let broken = damage.apply(&text, &sound, rng);
        let lexer = lrpar.lexer(&broken, &tokens(&broken)?);
        let clean_seconds = measure(|| (lua::is_valid(&text), 0)).seconds;
        let ours = measure(|| {
            let (value, errors) = lua::repair(&broken);
            (value.is_some(), errors.len())
        });
        // Both start from text. lrpar gets our lexer, which is much faster than lrlex.
        let theirs = measure(|| {
            drop(black_box(tokens(&broken)));
            lrpar.repair(&lexer)
        });
        if (ours.errors == 0) != (theirs.errors == 0) {
            return Err(format!("the two disagree on whether this is Lua:\n{broken}"));
        }
        samples.extend((ours.errors > 0).then_some(Sample { damage, clean_seconds, ours, theirs }));
    }
    Ok(samples)
}

fn percentile(samples: &[&Sample], percent: usize, figure: impl Fn(&Sample) -> f64) -> f64 {
    let mut figures: Vec<f64> = samples.iter().map(|sample| figure(sample)).collect();
    figures.sort_by(f64::total_cmp);
    figures[(figures.len() - 1) * percent / 100]
}

fn print(title: &str, samples: &[&Sample]) {
    println!("{title}: {} broken files", samples.len());
    if samples.is_empty() {
        return;
    }
    let mean =
        |figure: &dyn Fn(&Sample) -> f64| samples.iter().map(|it| figure(it)).sum::<f64>() / samples.len() as f64;
    let both = |figure: fn(Outcome) -> f64| (mean(&|it| figure(it.ours)), mean(&|it| figure(it.theirs)));
    let (ours, theirs) = both(|it| if it.has_value { 100.0 } else { 0.0 });
    println!("  with a value        sdt! {ours:.1}%, lrpar {theirs:.1}%");
    let (ours, theirs) = both(|it| it.errors as f64);
    println!("  errors for each     sdt! {ours:.2}, lrpar {theirs:.2}");
    let (ours, theirs) = both(|it| it.seconds);
    let [median, high] = [50, 99].map(|percent| percentile(samples, percent, |it| it.ours.seconds / it.theirs.seconds));
    println!("  time over lrpar's   median {median:.2}, 99th percentile {high:.2}, in all {:.3}", ours / theirs);
    let [median, high] = [50, 90].map(|percent| percentile(samples, percent, |it| it.ours.seconds / it.clean_seconds));
    println!("  over a clean parse  median {median:.1}, 90th percentile {high:.1}");
}

fn main() -> Result<(), String> {
    let (lrpar, mut rng, mut all) = (Lrpar::new(), fastrand::Rng::with_seed(1), Vec::new());
    for path in std::env::args().skip(1) {
        all.extend(samples(&path, &lrpar, &mut rng).map_err(|error| format!("{path}: {error}"))?);
    }
    if all.is_empty() {
        return Err("give the paths of some Lua files".into());
    }
    for damage in Damage::ALL {
        print(&format!("{damage:?}"), &Vec::from_iter(all.iter().filter(|sample| sample.damage == damage)));
    }
    print("All", &Vec::from_iter(&all));
    Ok(())
}
