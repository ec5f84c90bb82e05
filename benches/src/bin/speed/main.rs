//! Runs every contestant in turn on the same input, checks that they agree, and prints ratios.
//!
//!     cargo run --release -- [FILE.json | FILE.lua | FILE with arithmetic]...

mod arithmetic;
mod json;
mod lexing;
mod lua;

use sdt_benches::arithmetic::{Passing, Plain, PlainGraph, PlainLl, PlainTree, Reading, Scaled, ScaledTree};
use sdt_benches::inputs;
use sdt_benches::race::{self, Contestant, race};
use sdt_benches::statements::{self, Deferring, Walking};

const SIZE: usize = 4_000_000;

fn main() -> Result<(), String> {
    let (plain, document) = (inputs::arithmetic(SIZE), inputs::json(SIZE));
    let mut over_hand_written = vec![
        race("arithmetic", &plain, arithmetic::contestants::<false>())?,
        race("arithmetic with a scale that grows inside parentheses", &plain, arithmetic::contestants::<true>())?,
        race("JSON", &document, json::contestants())?,
    ];
    race("Lua", &inputs::lua(SIZE), lua::contestants())?;
    for path in std::env::args().skip(1) {
        let text = std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
        let name = path.rsplit('/').next().unwrap_or(&path);
        match path.rsplit('.').next() {
            Some("json") => over_hand_written.push(race(name, &text, json::contestants())?),
            Some("lua") => drop(race(name, &text, lua::contestants())?),
            _ => over_hand_written.push(race(name, &text, arithmetic::contestants::<false>())?),
        }
    }
    let mean = over_hand_written.iter().product::<f64>().powf(1.0 / over_hand_written.len() as f64);
    let worst = over_hand_written.iter().copied().fold(0.0, f64::max);
    println!("sdt! over hand-written: geometric mean {mean:.2}, worst {worst:.2}\n");

    let lr = || Contestant::of_value("lr", |text| Plain::parse(text).ok());
    let passing = vec![
        lr(),
        Contestant::of_value("passed down", |text| Passing::parse(text, std::hint::black_box(1)).ok()),
        Contestant::of_value("passed and read", |text| Reading::parse(text, std::hint::black_box(1)).ok()),
    ];
    race("an attribute passed down unchanged", &plain, passing)?;
    let evaluators = vec![
        lr(),
        Contestant::of_value("tree", |text| PlainTree::parse(text).ok()),
        Contestant::of_value("ll", |text| PlainLl::parse(text).ok()),
        Contestant::of_value("graph", |text| PlainGraph::parse(text).ok()),
    ];
    race("evaluators, arithmetic", &plain, evaluators)?;
    let scaled = vec![
        Contestant::of_value("lr", |text| Scaled::parse(text, 1).ok()),
        Contestant::of_value("tree", |text| ScaledTree::parse(text, 1).ok()),
    ];
    race("evaluators, with the scale", &plain, scaled)?;
    let waiting = vec![
        Contestant::of_value("deferred", |text| Deferring::parse(text, &mut 0).ok()),
        Contestant::of_value("tree", |text| Walking::parse(text, &mut 0).ok()),
    ];
    race("code that waits in every statement", &statements::input(SIZE), waiting)?;
    race("bytes, modes and lines", &lexing::input(SIZE), lexing::contestants())?;

    let tenfold = inputs::arithmetic(10 * SIZE);
    let [small, large] = race::medians([&plain, &tenfold], |text| Plain::parse(text).is_ok());
    println!("lr on 10 times the input: {:.1} times the time", large / small);
    Ok(())
}
