"""Build the manual: python -m docs.builder [--keep-images] [PAGE...]

The pages are plain Markdown. A copy of them gets the reference, and the output and the pictures of
its examples. Sphinx makes the site from that copy, and takes any warning for an error.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from docs.builder import reference

DOCS = Path(__file__).parents[1]
ROOT, SITE = DOCS.parent, DOCS.parent / "results" / "site"
MOVED = {"config/README.md": "configuration.md", "CONTRIBUTING.md": "contributing.md"}
_RESULTS = {"findings.html": "the findings", "index.html": "the gallery of figures"}


def stage(source: Path) -> None:
    shutil.copytree(DOCS, source, ignore=shutil.ignore_patterns("builder"))
    for path, name in MOVED.items():
        text = re.sub(r"\]\((\.\./)?docs/", "](", (ROOT / path).read_text(encoding="utf-8"))
        (source / name).write_text(text, encoding="utf-8")
    for page in source.glob("*.md"):
        text = page.read_text(encoding="utf-8")
        for path, name in MOVED.items():
            text = text.replace(f"](../{path}", f"]({name}")
        text = re.sub(r"<!-- reference: (\w+) -->.*", lambda m: getattr(reference, m[1])(), text)
        page.write_text(_with_contents(text) if page.name == "index.md" else text, encoding="utf-8")


def _with_contents(index: str) -> str:
    """The sidebar has the front page's headings, and the links that open its items."""
    sections = re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", index, re.M)
    links = [f'<a href="../{n}">{w}</a>' for n, w in _RESULTS.items() if (SITE.parent / n).exists()]
    if links:
        index = index.replace("\n## ", f"\nThis build also has {' and '.join(links)}.\n\n## ", 1)
    for heading, body in sections:
        pages = "\n".join(re.findall(r"^- \[.*?\]\(([\w-]+)\.md\)", body, re.M))
        index += f"\n```{{toctree}}\n:hidden:\n:caption: {heading}\n{pages}\n```\n"
    return index


def run_examples(page: Path) -> str:
    """What went wrong, if anything did."""
    tools = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    settings = os.environ | {"PATH": tools, "MPLBACKEND": "Agg"}
    command = [sys.executable, "-m", "docs.builder.examples", str(page)]
    done = subprocess.run(command, cwd=ROOT, env=settings, capture_output=True, text=True)
    return f"{page.name}:\n{done.stderr[-3000:]}" * bool(done.returncode)


def main() -> int:
    parser = argparse.ArgumentParser(description="Build the manual in results/site.")
    parser.add_argument("pages", nargs="*", help="run only the examples of these pages")
    parser.add_argument("--keep-images", action="store_true", help="also renew docs/images")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        stage(source := Path(scratch, "source"))
        pages = [source / f"{name}.md" for name in options.pages] or sorted(source.glob("*.md"))
        if failures := "\n".join(filter(None, pool.map(run_examples, pages))):
            print(failures, file=sys.stderr)
            return 1
        if options.keep_images:
            for name in re.findall(
                r"\(images/(.*?)\)", "".join(map(Path.read_text, DOCS.glob("*.md")))
            ):
                shutil.copy(source / "images" / name, DOCS / "images")
        site, cache = Path(scratch, "site"), Path(scratch, "cache")
        options = ["-W", "--keep-going", "-n", "-q", "-c", DOCS / "builder", "-d", cache]
        if code := subprocess.run(
            [sys.executable, "-m", "sphinx", *options, source, site]
        ).returncode:
            return code
        shutil.rmtree(SITE, ignore_errors=True)
        shutil.copytree(site, SITE)
    print(f"Open {SITE.relative_to(ROOT) / 'index.html'}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
