#!/usr/bin/env bash
# Uses sdt-runtime from outside the checkout, in each way that a stranger might.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR="$root/target/install"

grammar='
    /// Sums.
    pub grammar Sum;
    inspect;
    skip " ";
    token Num(val: u64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    pub E(auto inh scale: u64, syn val: u64) -> T ++ "+" => { T.val.iter().sum() };
    T(auto inh scale: u64, syn val: u64)
        -> Num => { Num.val * T.scale }
        |  "(" E ")" where { E.scale = 10 * T.scale; T.val = E.val; }
        |  error => { 0 };'

# crate NAME EDITION DEPENDENCIES
crate() {
  mkdir -p "$work/$1/src"
  printf '[package]\nname = "%s"\nedition = "%s"\n[dependencies]\n%s\n' "$1" "$2" "$3" > "$work/$1/Cargo.toml"
}

# program NAME EDITION DEPENDENCIES NAME_OF_THE_RUNTIME
program() {
  crate "$1" "$2" "$3"
  echo "#![deny(warnings)] $4::sdt! { $grammar } fn main() { println!(\"{}\", Sum::parse(\"1 + (2 + 3)\", 1).unwrap()); }" \
    > "$work/$1/src/main.rs"
  test "$(cargo run --quiet --manifest-path "$work/$1/Cargo.toml")" = 51
  echo "$1: ok"
}

program from_git 2024 "sdt-runtime = { git = \"file://$root\" }" sdt_runtime

(cd "$root" && cargo package --quiet --allow-dirty --no-verify -p sdt-macros -p sdt-runtime)
for archive in "$CARGO_TARGET_DIR"/package/sdt-{macros,runtime}-*.crate; do tar -xmzf "$archive" -C "$work"; done
runtime=$(echo "$work"/sdt-runtime-*)
patch=$(printf '[patch.crates-io]\nsdt-macros = { path = "%s" }' "$work"/sdt-macros-*)
test -s "$runtime/LICENSE-MIT" && test -s "$runtime/README.md"
program from_archives 2021 "sdt-runtime = { path = \"$runtime\" }"$'\n'"$patch" sdt_runtime
cargo doc --quiet --manifest-path "$work/from_archives/Cargo.toml" -p sdt-runtime --no-deps
/usr/bin/python3 "$root/.ci/check_links.py" "$CARGO_TARGET_DIR/doc/sdt_runtime"
program renamed 2021 "parsing = { package = \"sdt-runtime\", path = \"$runtime\" }"$'\n'"$patch" parsing

# The workspace always has the feature, so its own tests cannot see this error.
crate without_rowan 2024 "sdt-runtime = { path = \"$runtime\" }"$'\n'"$patch"
echo "sdt_runtime::sdt! { $grammar syntax_tree Kind; }" > "$work/without_rowan/src/lib.rs"
refusal=$(cargo build --quiet --manifest-path "$work/without_rowan/Cargo.toml" 2>&1 || true)
[[ $refusal == *'needs the cargo feature `rowan`'*'due to 1 previous error'* ]] || { echo "$refusal" >&2; exit 1; }
echo "without_rowan: ok"

# A panic handler of our own is a duplicate, and so an error, if anything links std.
crate without_std 2024 "sdt-runtime = { path = \"$runtime\" }"$'\n'"$patch"
echo "#![no_std] #![deny(warnings)] sdt_runtime::sdt! { $grammar }
  #[panic_handler] fn halt(_: &core::panic::PanicInfo<'_>) -> ! { loop {} }" > "$work/without_std/src/lib.rs"
cargo build --quiet --manifest-path "$work/without_std/Cargo.toml"
echo "without_std: ok"
