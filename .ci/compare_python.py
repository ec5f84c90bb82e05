"""Compares the python example with `ast.parse` of Python 3.11: on every file of the standard library, and on seeded
damaged copies of its statements.

Usage: compare_python.py PATH_OF_THE_EXAMPLE [DAMAGED_COPIES [MORE_FOLDERS...]]
"""

import ast
import pathlib
import random
import re
import struct
import subprocess
import sys
import sysconfig
import tempfile
import textwrap
import unicodedata
import warnings

PIECES = r"""
    ( ) [ ] { } , : ; . ... = := == -> * ** @ / - + | ~ ! !r \ # ' " ''' f' f" b' rb" 0 1 1. 0x 1e _ 1j x é
    \N \x {{ }} if else elif for in is not and or as async await lambda yield from import del pass return with
    try except finally class def match case None global raise
""".split() + [" ", "\n", "\t", "\n  ", "\\\n", "\r", "\r\n", "\f"]
TOKEN = re.compile(r"\w+|\s+|.")


def value(constant):
    if isinstance(constant, bool) or constant in (None, ...):
        return str(constant)
    kind = type(constant).__name__
    if kind == "int":
        return f"int:{constant:x}"
    if kind in ("float", "complex"):
        return f"{kind}:{struct.pack('>d', constant.imag or constant.real).hex()}"
    return f"{kind}:{(constant if kind == 'bytes' else constant.encode(errors='surrogatepass')).hex()}"


def details(node):
    name = lambda part: type(part).__name__
    match node:
        case ast.Name(text, context) | ast.Attribute(_, text, context):
            return f"{text} {name(context)}"
        case ast.BoolOp(op=op) | ast.BinOp(op=op) | ast.UnaryOp(op=op):
            return name(op)
        case ast.Compare(ops=ops):
            return "".join(name(op) + "," for op in ops)
        case ast.Constant(constant):
            return value(constant)
        case ast.JoinedStr(parts):
            return "".join(details(part) + "," for part in parts)
        case ast.FormattedValue(inner, conversion, spec):
            return f"{{{name(inner)}!{chr(conversion) if conversion > 0 else ''}:{details(spec) if spec else ''}}}"


def by_ast(source):
    """The sorted lines, or None if the source is refused."""
    try:
        pending, lines = [ast.parse(source)], []
    except (SyntaxError, ValueError):
        return None
    while pending:
        node = pending.pop()
        if isinstance(node, (ast.stmt, ast.expr, ast.pattern)):
            place = f"{node.lineno}:{node.col_offset}-{node.end_lineno}:{node.end_col_offset}"
            more = details(node)
            lines.append(f"{type(node).__name__} {place}" + ("" if more is None else " " + more))
        if not isinstance(node, ast.JoinedStr):
            pending.extend(ast.iter_child_nodes(node))
    return sorted(lines)


def difference(example, path, expected):
    run = subprocess.run([example, "--details", path], capture_output=True, timeout=60)
    message = run.stderr.decode(errors="replace")
    if run.returncode == 1 and "^" in message and not run.stdout:
        return None if expected is None or "only UTF-8 is read" in message else f"is refused: {message}"
    if run.returncode != 0 or expected is None:
        return f"ends with status {run.returncode}: {message}"
    # CPython normalises names, and the example keeps them as written.
    found = sorted(unicodedata.normalize("NFKC", run.stdout.decode()).splitlines())
    return None if found == expected else f"differs: {sorted(set(found) ^ set(expected))[:6]}"


def short_statements(source):
    """The text of each statement of a few lines, with the kinds of nodes that it has."""
    lines = source.decode(errors="replace").split("\n")
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.stmt) and node.end_lineno - node.lineno < 8:
            text = textwrap.dedent("\n".join(lines[node.lineno - 1 : node.end_lineno])) + "\n"
            yield text, {type(inner).__name__ for inner in ast.walk(node)}


def damaged(text, rng):
    tokens = TOKEN.findall(text)
    for _ in range(rng.choice([1, 1, 1, 2])):
        place = rng.randrange(len(tokens))
        piece = rng.choice(rng.choice([PIECES, PIECES, tokens]))
        tokens[place] = rng.choice(["", piece, piece + tokens[place], f" {piece} {tokens[place]}"])
    return "".join(tokens).encode()


def main(example, copies="3000", *folders):
    assert sys.version_info[:2] == (3, 11), "the oracle must be Python 3.11"
    warnings.simplefilter("ignore")
    roots = [sysconfig.get_path("stdlib"), pathlib.Path(__file__).parent.parent / "examples/python", *folders]
    files = sorted(path for root in roots for path in pathlib.Path(root).rglob("*.py") if path.is_file())
    assert len(files) > 400, f"only {len(files)} files in the standard library"
    failed, refused, by_kind = 0, 0, {}
    for path in files:
        source = path.read_bytes()
        expected = by_ast(source)
        if problem := difference(example, path, expected):
            failed += 1
            print(path, problem)
        for text, kinds in short_statements(source) if expected else ():
            for kind in kinds:
                by_kind.setdefault(kind, []).append(text)
    # Drawn by kind, so that rare syntax is damaged as often as common syntax.
    rng, kinds = random.Random(311), sorted(by_kind)
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "damaged.py")
        for _ in range(int(copies)):
            source = damaged(rng.choice(by_kind[rng.choice(kinds)]), rng)
            path.write_bytes(source)
            expected = by_ast(source)
            refused += expected is None
            if problem := difference(example, path, expected):
                failed += 1
                print(source, problem)
    print(f"python: {len(files)} files and {copies} damaged copies, of which {refused} are refused; {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
