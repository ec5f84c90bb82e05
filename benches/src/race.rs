//! Timing. Contestants take turns, so that a slow spell of the machine hits them all. Where valgrind is installed, their
//! instructions are counted too.

use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

const ROUNDS: usize = 21;
/// Tells a benchmark that it runs under callgrind, and for which race and contestant.
const COUNTED: &str = "SDT_COUNTED";

/// The time of one parse and a checksum of its result, or `None` if the input was refused.
type Run = Box<dyn Fn(&str) -> Option<(Duration, u64)>>;

pub struct Contestant {
    pub name: &'static str,
    run: Run,
    place: Place,
}

/// Where its instructions run.
enum Place {
    Here,
    /// With its two arguments.
    Program([PathBuf; 3]),
    Unknown,
}

/// Callgrind counts what runs inside a function of this name, here and in the contestants' programs.
#[inline(never)]
pub fn timed_work<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed(), result)
}

impl Contestant {
    pub fn new(name: &'static str, run: impl Fn(&str) -> Option<(Duration, u64)> + 'static) -> Self {
        Self { name, run: Box::new(run), place: Place::Here }
    }

    /// Its race has no counts.
    pub fn uncounted(self) -> Self {
        Self { place: Place::Unknown, ..self }
    }

    pub fn of_value(name: &'static str, parse: fn(&str) -> Option<u64>) -> Self {
        let run = move |text: &str| {
            let (time, value) = timed_work(|| black_box(parse)(text));
            Some((time, value?))
        };
        Self::new(name, run)
    }

    /// The program takes a file and `argument`, and prints its own nanoseconds and its checksum.
    pub fn of_program(name: &'static str, program: PathBuf, argument: &'static str) -> Self {
        let input = program.with_extension("input");
        let command = [program.clone(), input.clone(), argument.into()];
        let run = move |text: &str| {
            std::fs::write(&input, text).ok()?;
            let output =
                String::from_utf8(Command::new(&program).arg(&input).arg(argument).output().ok()?.stdout).ok()?;
            let (nanoseconds, checksum) = output.trim().split_once(' ')?;
            Some((Duration::from_nanos(nanoseconds.parse().ok()?), checksum.parse().ok()?))
        };
        Self { place: Place::Program(command), ..Self::new(name, run) }
    }

    /// Of one run. A program's input must have been written. `None` without valgrind.
    fn instructions(&self, title: &str) -> Option<u64> {
        let mut command = Command::new("valgrind");
        command.args(["--tool=callgrind", "--callgrind-out-file=/dev/null", "--toggle-collect=*timed_work*"]);
        command.arg("--zero-before=*run_and_exit*");
        match &self.place {
            Place::Unknown => return None,
            Place::Program(program) => command.args(program),
            Place::Here => command.arg(std::env::current_exe().ok()?).args(std::env::args_os().skip(1)),
        };
        let report = command.env(COUNTED, self.key(title)).output().ok().filter(|it| it.status.success())?.stderr;
        // A process that it has forked reports earlier.
        String::from_utf8_lossy(&report).rsplit_once("Collected : ")?.1.lines().next()?.parse().ok()
    }

    /// Callgrind forgets here what the benchmark has timed before.
    #[inline(never)]
    fn run_and_exit(&self, text: &str) -> ! {
        std::process::exit(i32::from((self.run)(text).is_none()))
    }

    fn key(&self, title: &str) -> String {
        format!("{title}: {}", self.name)
    }
}

fn median(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64()
}

/// The median time of `work` on each input, in seconds.
pub fn medians<const N: usize>(inputs: [&str; N], work: fn(&str) -> bool) -> [f64; N] {
    let rounds: Vec<[Duration; N]> =
        (0..ROUNDS).map(|_| inputs.map(|text| timed_work(|| assert!(work(text))).0)).collect();
    std::array::from_fn(|index| median(rounds.iter().map(|round| round[index]).collect()))
}

/// Prints each contestant's time over the first one's and the second one's, and gives the second's
/// over the first's.
pub fn race(title: &str, text: &str, contestants: Vec<Contestant>) -> Result<f64, String> {
    if let Ok(key) = std::env::var(COUNTED) {
        if let Some(contestant) = contestants.iter().find(|contestant| contestant.key(title) == key) {
            contestant.run_and_exit(text);
        }
        return Ok(1.0);
    }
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
    let counts: Option<Vec<u64>> = contestants.iter().map(|contestant| contestant.instructions(title)).collect();
    let (first, second) = (0, 1.min(contestants.len() - 1));
    println!("{title}, {:.1} MB", text.len() as f64 / 1e6);
    let [over_first, over_second] = [first, second].map(|index| format!("time / {}", contestants[index].name));
    print!("  {:18}{:>8}{over_first:>22}{over_second:>22}", "", "MB/s");
    if counts.is_some() {
        print!("{:>16}{:>22}", "instructions", format!("/ {}", contestants[first].name));
    }
    for (index, (contestant, time)) in contestants.iter().zip(&medians).enumerate() {
        let (name, speed) = (contestant.name, text.len() as f64 / 1e6 / time);
        print!("\n  {name:18}{speed:8.0}{:22.2}{:22.2}", time / medians[first], time / medians[second]);
        if let Some(counts) = &counts {
            print!("{:14.1} M{:22.2}", counts[index] as f64 / 1e6, counts[index] as f64 / counts[first] as f64);
        }
    }
    println!("\n");
    Ok(medians[second] / medians[first])
}
