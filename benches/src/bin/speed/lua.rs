//! The Lua example beside `luac5.4 -p`. They do different work (luac makes bytecode, the example
//! collects globals), so they agree only on whether the file is valid.

use sdt_benches::lua;
use sdt_benches::race::{Contestant, timed_work};
use std::process::Command;

pub fn contestants() -> Vec<Contestant> {
    let luac = |text: &str| {
        let path = sdt_benches::bison::scratch().join("input.lua");
        std::fs::write(&path, text).ok()?;
        let (time, status) = timed_work(|| Command::new("luac5.4").arg("-p").arg(&path).status());
        status.ok()?.success().then_some((time, 0))
    };
    let example = Contestant::of_value("sdt!", |text| {
        lua::is_valid(&lua::lexical::as_text(lua::lexical::without_shebang(text.as_bytes()))).then_some(0)
    });
    // Its work is in a process that callgrind does not follow.
    let luac = luac("").map(|_| Contestant::new("luac5.4 -p", luac).uncounted());
    luac.into_iter().chain([example]).collect()
}
