//! Timing. Contestants take turns, so that a slow spell of the machine hits them all.

use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

const ROUNDS: usize = 21;

/// The time of one parse and a checksum of its result, or `None` if the input was refused.
type Run = Box<dyn Fn(&str) -> Option<(Duration, u64)>>;

pub struct Contestant {
    pub name: &'static str,
    pub run: Run,
}

pub fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed(), result)
}

impl Contestant {
    pub fn of_value(name: &'static str, parse: fn(&str) -> Option<u64>) -> Self {
        let run = move |text: &str| {
            let (time, value) = timed(|| black_box(parse)(text));
            Some((time, value?))
        };
        Self { name, run: Box::new(run) }
    }

    /// The program takes a file and `argument`, and prints its own nanoseconds and its checksum.
    pub fn of_program(name: &'static str, program: PathBuf, argument: &'static str) -> Self {
        let input = program.with_extension("input");
        let run = move |text: &str| {
            std::fs::write(&input, text).ok()?;
            let output =
                String::from_utf8(Command::new(&program).arg(&input).arg(argument).output().ok()?.stdout).ok()?;
            let (nanoseconds, checksum) = output.trim().split_once(' ')?;
            Some((Duration::from_nanos(nanoseconds.parse().ok()?), checksum.parse().ok()?))
        };
        Self { name, run: Box::new(run) }
    }
}

fn median(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64()
}

/// The median time of `work` on each input, in seconds.
pub fn medians<const N: usize>(inputs: [&str; N], work: fn(&str) -> bool) -> [f64; N] {
    let rounds: Vec<[Duration; N]> = (0..ROUNDS).map(|_| inputs.map(|text| timed(|| assert!(work(text))).0)).collect();
    std::array::from_fn(|index| median(rounds.iter().map(|round| round[index]).collect()))
}

/// Prints each contestant's time over the first one's and the second one's, and gives the second's
/// over the first's.
pub fn race(title: &str, text: &str, contestants: Vec<Contestant>) -> Result<f64, String> {
    let (mut times, mut agreed) = (vec![Vec::new(); contestants.len()], None);
    for _ in 0..ROUNDS {
        for (contestant, times) in contestants.iter().zip(&mut times) {
            let (time, checksum) =
                (contestant.run)(text).ok_or(format!("{title}: {} refuses the input", contestant.name))?;
            if *agreed.get_or_insert(checksum) != checksum {
                return Err(format!("{title}: {} disagrees with {}", contestant.name, contestants[0].name));
            }
            times.push(time);
        }
    }
    let medians: Vec<f64> = times.into_iter().map(median).collect();
    let (first, second) = (0, 1.min(contestants.len() - 1));
    println!("{title}, {:.1} MB", text.len() as f64 / 1e6);
    println!(
        "  {:18}{:>8}{:>22}{:>22}",
        "",
        "MB/s",
        format!("time / {}", contestants[first].name),
        format!("time / {}", contestants[second].name)
    );
    for (contestant, time) in contestants.iter().zip(&medians) {
        println!(
            "  {:18}{:8.0}{:22.2}{:22.2}",
            contestant.name,
            text.len() as f64 / 1e6 / time,
            time / medians[first],
            time / medians[second]
        );
    }
    println!();
    Ok(medians[second] / medians[first])
}
