//! Arithmetic. With `SCALED`, a number is multiplied by 1 plus twice its depth in parentheses.

mod by_hand;
pub mod lalrpop_logos;
mod with_peg;
mod with_winnow;

use sdt_benches::arithmetic::{Plain, Scaled};
use sdt_benches::race::Contestant;

pub fn contestants<const SCALED: bool>() -> Vec<Contestant> {
    let rust = [
        Contestant::of_value("hand-written", by_hand::parse::<SCALED>),
        Contestant::of_value("sdt!", |text| if SCALED { Scaled::parse(text, 1).ok() } else { Plain::parse(text).ok() }),
        Contestant::of_value("winnow", with_winnow::parse::<SCALED>),
        Contestant::of_value("rust-peg", with_peg::parse::<SCALED>),
        Contestant::of_value("LALRPOP + logos", lalrpop_logos::parse::<SCALED>),
    ];
    rust.into_iter().chain(sdt_benches::bison::contestant("arithmetic", if SCALED { "s" } else { "p" })).collect()
}
