"""Compares the lua example with luac5.4 on every file of two Debian packages, and on edge cases.

Usage: compare_lua.py PATH_OF_THE_EXAMPLE
"""

import pathlib
import re
import subprocess
import sys
import tempfile

PACKAGES = ["lua-penlight", "luarocks"]
CASES = pathlib.Path(__file__).parent.parent / "tests" / "lua_cases.txt"
INSTRUCTION = re.compile(r"^\t\d+\t\[\d+\]\t(\w+) *\t([^\t]*)(?:\t; (.*))?$")


def globals_by_luac(path):
    """The keys that the bytecode looks up in the upvalue _ENV, or None if luac refuses the file."""
    run = subprocess.run(["luac5.4", "-p", "-l", path], capture_output=True)
    if run.returncode != 0:
        return None
    names = set()
    # A long name, or one past the 255th constant, takes the form GETUPVAL, LOADK, GETTABLE or SETTABLE.
    environment = None
    for line in run.stdout.decode("utf-8", "replace").split("\n"):
        if instruction := INSTRUCTION.match(line):
            operation, operands, comment = instruction.groups(default="")
            if operation in ("GETTABUP", "SETTABUP") and (key := re.match(r'_ENV "([^"]*)"', comment)):
                names.add(key[1])
            elif operation == "LOADK" and environment == int(operands.split()[0]) - 1:
                names.add(comment.strip('"'))
            environment = int(operands.split()[0]) if (operation, comment) == ("GETUPVAL", "_ENV") else None
    return sorted(names)


def globals_by_example(example, path):
    run = subprocess.run([example, path], capture_output=True)
    if run.returncode == 1 and re.match(rb".*:\d+:\d+: ", run.stderr):
        return None
    return run.stdout.decode().splitlines() if run.returncode == 0 else f"exit code {run.returncode}"


def main(example):
    listed = subprocess.run(["dpkg", "-L", *PACKAGES], capture_output=True, text=True, check=True).stdout.split("\n")
    files = sorted({pathlib.Path(name).resolve() for name in listed if name.endswith(".lua")})
    files = [path for path in files if path.is_file()]
    assert len(files) > 100, f"only {len(files)} files in {PACKAGES}"
    failed = 0
    with tempfile.TemporaryDirectory() as folder:
        for number, case in enumerate(CASES.read_text().splitlines(), 1):
            files.append(pathlib.Path(folder, f"case_on_line_{number}.lua"))
            source = case.split(" ==> ")[0].replace("⏎", "\n").replace("␍", "\r")
            files[-1].write_text(re.sub(r"⋯(\d+)", lambda count: ",".join("a" * int(count[1])), source))
        for path in files:
            expected, found = globals_by_luac(path), globals_by_example(example, path)
            if expected != found:
                failed += 1
                print(f"{path}: luac gives {expected}, the example {found}")
    print(f"lua: {len(files) - failed} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
