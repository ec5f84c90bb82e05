"""Compares the python_lines example with `tokenize` on every file of this Python's standard library.

Usage: compare_lines.py PATH_OF_THE_EXAMPLE
"""

import pathlib
import subprocess
import sys
import sysconfig
import tokenize

STRUCTURE = {tokenize.NEWLINE, tokenize.INDENT, tokenize.DEDENT}
UNSEEN = {tokenize.ENCODING, tokenize.COMMENT, tokenize.NL, tokenize.ENDMARKER}


def by_tokenize(path):
    found, line = [], 1
    with path.open("rb") as source:
        for token in tokenize.tokenize(source.readline):
            if token.type in STRUCTURE:
                found.append(f"{tokenize.tok_name[token.type]} {line}")
            elif token.type not in UNSEEN:
                line = token.end[0]
    return found


def main(example):
    files = sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py"))
    files = [path for path in files if path.is_file() and "site-packages" not in path.parts]
    assert len(files) > 400, f"only {len(files)} files in the standard library"
    failed = refused = 0
    for path in files:
        try:
            expected = by_tokenize(path)
        except (SyntaxError, tokenize.TokenError):
            # The library's own tests have files that are broken on purpose.
            refused += 1
            continue
        run = subprocess.run([example, path], capture_output=True)
        if run.returncode != 0 or run.stdout.decode().splitlines() != expected:
            failed += 1
            print(f"{path} differs: {run.stderr.decode(errors='replace')}")
    print(f"lines: {len(files) - failed - refused} passed, {failed} failed, {refused} refused by tokenize")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
