"""Compares the c example with pycparser on SQLite and Lua, and on damaged copies of Lua's files.

pycparser knows no GNU extension, so it gets the files with those defined away; the example reads them both ways. Where the
two disagree on a damaged copy, gcc decides.

Usage: compare_c.py PATH_OF_THE_EXAMPLE [NUMBER_OF_DAMAGED_COPIES]
"""

import pathlib
import random
import re
import subprocess
import sys
import tempfile

from pycparser import c_ast, c_parser

WITHOUT_GNU = [
    "__attribute__(x)=", "__extension__=", "__asm__(x)=", "__restrict=", "__inline=", "__inline__=", "__signed__=signed",
    "__builtin_va_arg(list,type)=((type)0)", "__builtin_offsetof(type,member)=sizeof(type)", "__alignof__=_Alignof",
    "LUA_USE_JUMPTABLE=0",
]
BUILT_IN = ["__builtin_va_list", "__int128_t", "__uint128_t", "_Float32", "_Float32x", "_Float64", "_Float64x", "_Float128"]
STANDARD_HEADERS = """assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg
    stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype
    pthread unistd fcntl dirent netdb regex sys/socket sys/stat sys/mman sys/wait arpa/inet""".split()
TOKEN = re.compile(r"""^#.*|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\w+|->|\+\+|--|&&|\|\||[-+*/%&|^<>=!]=|\.\.\.|\S""", re.M)
PARSER = c_parser.CParser()


def preprocessed(path, *options):
    return subprocess.run(["gcc", "-E", *options, path], capture_output=True, text=True, check=True).stdout


def by_pycparser(source):
    """The names at file scope with their kinds, or None if it refuses the source."""
    try:
        unit = PARSER.parse("".join(f"typedef int {name};" for name in BUILT_IN) + "\n" + source)
    except (c_parser.ParseError, AssertionError, AttributeError):
        return None
    names, function_types = set(), set()

    def tags(node):
        if isinstance(node, c_ast.Enumerator):
            names.add(f"enumerator {node.name}")
        elif isinstance(node, (c_ast.Struct, c_ast.Union, c_ast.Enum)) and node.name:
            if (node.values if isinstance(node, c_ast.Enum) else node.decls) is not None:
                names.add(f"{type(node).__name__.lower()} {node.name}")
        for _, child in node.children():
            if not isinstance(child, c_ast.ParamList):
                tags(child)

    for item in unit.ext[len(BUILT_IN):]:
        item = item.decl if isinstance(item, c_ast.FuncDef) else item
        tags(item)
        if isinstance(item, (c_ast.Decl, c_ast.Typedef)) and item.name:
            base = getattr(item.type.type, "names", []) if isinstance(item.type, c_ast.TypeDecl) else []
            is_function = isinstance(item.type, c_ast.FuncDecl) or bool(function_types.intersection(base))
            if isinstance(item, c_ast.Typedef) and is_function:
                function_types.add(item.name)
            kind = "typedef" if isinstance(item, c_ast.Typedef) else "function" if is_function else "variable"
            names.add(f"{kind} {item.name}")
    return names


def by_example(example, source, path):
    path.write_text(source)
    run = subprocess.run([example, path], capture_output=True, text=True)
    assert run.returncode == 0 or (run.returncode == 1 and re.match(r".*:\d+:\d+: ", run.stderr)), run
    return set(run.stdout.splitlines()) if run.returncode == 0 else None


def gcc_agrees(path, is_accepted):
    """gcc checks meaning too. So it agrees with accepting unless it has a syntax error, and with refusing if it has any."""
    run = subprocess.run(["gcc", "-fsyntax-only", "-Werror=implicit-int", "-xcpp-output", path], capture_output=True, text=True)
    return not re.search(r"error: (expected|stray|unknown type name)", run.stderr) if is_accepted else run.returncode != 0


def damaged(source, rng):
    """One token after the last header is deleted, doubled, or replaced by another of the file."""
    tokens = [token for token in TOKEN.finditer(source, source.rindex('.c" 2')) if token[0][0] != "#"][4:]
    token, other = rng.choice(tokens), rng.choice(tokens)[0]
    return source[: token.start()] + rng.choice(["", f"{token[0]} {other}", f" {other} "]) + " " + source[token.end() :]


def main(example, copies="80"):
    listed = subprocess.run(["bash", pathlib.Path(__file__).with_name("c_sources.sh")], stdout=subprocess.PIPE, text=True, check=True)
    sqlite, lua = map(pathlib.Path, listed.stdout.splitlines())
    files, failures, short = [sqlite, *sorted(lua.glob("*.c"))], [], []
    assert len(files) > 30, f"only {len(files)} files"
    with tempfile.TemporaryDirectory() as folder:
        scratch = pathlib.Path(folder, "unit.c")
        for path in files:
            plain = preprocessed(path, *(f"-D{definition}" for definition in WITHOUT_GNU))
            expected = by_pycparser(plain)
            for source in plain, preprocessed(path):
                found = by_example(example, source, scratch)
                if not expected or found != expected:
                    failures.append(f"{path}: {found and expected and sorted(found ^ expected)[:10]}")
            short += [plain] * (len(plain) < 50_000)
        scratch.write_text("".join(f"#include <{header}.h>\n" for header in STANDARD_HEADERS))
        headers = preprocessed(scratch, "-O2", "-D_GNU_SOURCE", "-D_FORTIFY_SOURCE=2")
        if "function printf" not in (by_example(example, headers, scratch) or ()):
            failures.append("the system's headers")
        refused = by_gcc = 0
        for seed in range(int(copies)):
            rng = random.Random(seed)
            source = damaged(rng.choice(short), rng)
            expected, found = by_pycparser(source), by_example(example, source, scratch)
            refused += found is None
            by_gcc += found != expected
            if found != expected and (None not in (found, expected) or not gcc_agrees(scratch, found is not None)):
                failures.append(f"damaged copy {seed}: the example {'refuses' if found is None else 'accepts'} it")
    print(*failures, sep="\n")
    print(f"c: {len(files)} files, and {copies} damaged copies of which {refused} are refused and {by_gcc} went to gcc; {len(failures)} failed")
    return bool(failures) or not 0 < refused < int(copies)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
