#!/usr/bin/env python3
"""Checks every link of the manual, with its anchor: in the Markdown files, and in what rustdoc made of them.

Usage: check_links.py RUSTDOC_FOLDER, such as target/doc/sdt_runtime
"""
import html
import re
import sys
from pathlib import Path
from urllib.parse import unquote

ROOT = Path(__file__).resolve().parent.parent


def prose(path):
    return re.sub(r"(?ms)^```.*?^```", "", path.read_text())


def anchors(path):
    if path.suffix == ".html":
        return set(re.findall(r'id="([^"]+)"', path.read_text()))
    headings = re.findall(r"(?m)^#+ (.*)", prose(path))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(path):
    if path.suffix == ".html":
        body = path.read_text().partition('<div class="docblock">')[2].partition("</details>")[0]
        return [unquote(html.unescape(link)) for link in re.findall(r'<a href="([^"]+)"', body)]
    return re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(path)))


def is_broken(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return not target.is_file() or bool(anchor) and anchor not in anchors(target)


def main(folder):
    sources = sorted((ROOT / "docs").glob("*.md"))
    rendered = [folder / "manual" / source.stem.replace("-", "_") / "index.html" for source in sources]
    fronts = [ROOT / "README.md", folder / "index.html", folder / "macro.sdt.html", folder / "manual/index.html"]
    found = [(page, link) for page in sources + rendered + fronts for link in links(page) if "://" not in link]
    problems = [f"{page}: {link} leads nowhere" for page, link in found if is_broken(page, link)]
    for source, page in zip(sources, rendered):
        if len(links(page)) < len(links(source)):
            problems.append(f"{page} has fewer links than {source}")
    print("\n".join(problems) or f"links: {len(found)} work")
    return bool(problems)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
