//! Time and memory for ten times the input.

use crate::damage::Damage;
use crate::languages::Language;
use std::process::Command;

/// The option under which this program parses one file and prints how much its peak of memory has grown.
pub const PEAK: &str = "--peak";
/// The size of the smaller input.
const BYTES: usize = 1_000_000;
const ROUNDS: usize = 7;

/// In kB, as Linux tells it.
fn peak() -> Result<f64, String> {
    let status = std::fs::read_to_string("/proc/self/status").map_err(|error| error.to_string())?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB")?.trim().parse().ok());
    line.ok_or("the peak of memory is unknown".into())
}

pub fn print_peak(language: Language, path: &str) -> Result<(), String> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let before = peak()?;
    let (time, _) = language.time(&text);
    println!("{} {}", time.as_secs_f64(), peak()? - before);
    Ok(())
}

/// Seconds and kB in a new process, so that neither size finds a heap that the other has grown.
fn measure(language: Language, text: &str) -> Option<[f64; 2]> {
    let program = std::env::current_exe().ok()?;
    let path = program.with_extension("input");
    std::fs::write(&path, text).ok()?;
    let output =
        String::from_utf8(Command::new(program).arg(language.name()).arg(path).arg(PEAK).output().ok()?.stdout).ok()?;
    Vec::from_iter(output.split_whitespace().filter_map(|figure| figure.parse().ok())).try_into().ok()
}

pub fn compare(language: Language, files: &[String]) -> Result<(), String> {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (title, damage) in [("valid", None), ("a line cut short in each file", Some(Damage::CutAfterToken))] {
        let mut text = String::new();
        for file in files.iter().cycle() {
            let broken = damage.and_then(|damage| damage.apply(file, &language.tokens(file), rng));
            text += &language.enclosed(broken.as_ref().map_or(file, |(_, broken)| broken));
            if text.len() >= BYTES {
                break;
            }
        }
        let inputs = [text.repeat(10), text];
        let round = |_| Some([measure(language, &inputs[0])?, measure(language, &inputs[1])?]);
        let rounds: Vec<_> = (0..ROUNDS).map(round).collect::<Option<_>>().ok_or("a measurement has failed")?;
        let [time, memory] = [0, 1].map(|figure| {
            let mut ratios = Vec::from_iter(rounds.iter().map(|[large, small]| large[figure] / small[figure]));
            ratios.sort_by(f64::total_cmp);
            ratios[ROUNDS / 2]
        });
        println!("Ten times the input, {title}: time {time:.1}, memory {memory:.1}");
    }
    Ok(())
}
