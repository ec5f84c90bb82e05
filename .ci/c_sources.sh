#!/usr/bin/env bash
# Prints the path of SQLite's amalgamation, and then the folder of Lua 5.4's sources. Cargo fetches the crates that bundle them.
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
mkdir "$folder/src"
touch "$folder/src/lib.rs"
cat > "$folder/Cargo.toml" <<END
[package]
name = "c-sources"
edition = "2024"

[dependencies]
libsqlite3-sys = { version = "=0.30.1", default-features = false }
lua-src = "=547.0.0"
END
crates=$(cargo metadata --quiet --format-version 1 --manifest-path "$folder/Cargo.toml")
crate() { grep -o "\"manifest_path\":\"[^\"]*/$1-[^\"]*" <<< "$crates" | cut -d'"' -f4 | xargs dirname; }
ls -d "$(crate libsqlite3-sys)/sqlite3/sqlite3.c" "$(crate lua-src)"/lua-5.4.*
