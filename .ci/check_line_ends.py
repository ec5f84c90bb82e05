"""Checks that the manual's examples and the example programs give the same results with CRLF as with LF.

    check_line_ends.py TARGET    where TARGET has the library and the examples

Each Rust block of the manual is run with CRLF in the strings after its grammar, so its own assertions decide.
"""
import pathlib
import re
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parent.parent
SAMPLES = {
    "c": "// c\n#pragma once\nint a; // d\ntypedef int b;\n",
    "compiler": "// c\nint a; // d\nprint 1;\n",
    "config": "# c\na:\n    b = c d # e\n    f: [g,\n h]\n",
    "json": '{\n"a": [1,\n2]\n}\n',
    "lua": "#!lua\n-- c\na = 'b\\\nc' -- d\ne = [[\n]]\n",
    "python": "# c\nif a:  # d\n    b = f'{e}' \\\n + 1\n",
    "python_lines": "# c\nif a:  # d\n    b\n",
}


def blocks():
    """Those with a line break in a string after the grammar, but for protocols that spell their line ends out."""
    for page in sorted((ROOT / "docs").glob("*.md")):
        for code in re.findall(r"^```rust\n(.*?)^```", page.read_text(), re.S | re.M):
            grammar, brace, use = code.rpartition("\n}\n")
            if r"\n" in use and r"\r" not in use and "snippet" not in use and "sdt!" in grammar:
                yield page.name, grammar + brace + use.replace(r"\n", r"\r\n")


def check_manual(target, folder):
    found = list(blocks())
    tests = [f"#[test]\nfn {page[:-3].replace('-', '_')}_{number}() {{\n{code}}}\n" for number, (page, code) in enumerate(found)]
    (folder / "manual.rs").write_text("".join(tests))
    library = ["-L", target / "deps", "--extern", f"sdt_runtime={target}/libsdt_runtime.rlib"]
    subprocess.run(["rustc", "--edition=2024", "--test", "-Awarnings", *library, "manual.rs"], cwd=folder, check=True)
    subprocess.run([folder / "manual", "--quiet"], check=True)
    assert len(found) > 10, len(found)


def check_examples(target, folder):
    for name, text in SAMPLES.items():
        def run(line_end):
            (folder / "sample").write_bytes(text.replace("\n", line_end).encode())
            done = subprocess.run([target / "examples" / name, "sample"], cwd=folder, capture_output=True, text=True)
            return done.returncode, done.stdout, done.stderr

        expected, lone = run("\n"), run("\r")
        assert expected[0] == 0 and run("\r\n") == expected, (name, expected, run("\r\n"))
        assert lone == expected or "carriage return" in lone[2], (name, lone)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for check in check_manual, check_examples:
            check(pathlib.Path(sys.argv[1]).resolve(), pathlib.Path(scratch))
    print(f"line ends: the manual and {len(SAMPLES)} examples agree")
