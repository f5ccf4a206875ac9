"""Run one page's examples in order, in an empty project, and put their results into the page.

- `python` and `sh` blocks are run. What they print replaces the `text` block after them.
- A `yaml` block that begins with `# NAME.yaml` is saved under that name. A model must load.
- `console` blocks are shown only: they need a browser, a cluster or minutes.
- A picture after a `python` block is its figure. One after `<!-- from PATH -->` is that file.
"""

import contextlib
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from matplotlib import pyplot

import compcore

ROOT = Path(__file__).parents[2]
_PARTS = re.compile(
    r"^```(?P<kind>python|sh|yaml)\n(?P<code>.*?)^```\n(?P<output>\n```text\n.*?^```\n)?"
    r"|^(?:<!-- from (?P<file>\S+) -->\n)?!\[[^\]]*\]\((?P<image>images/[\w.-]+)\)",
    re.M | re.S,
)
_DPI = 110


class Session:
    def __init__(self, page: Path) -> None:
        self.page, self.names = page, dict[str, Any]()

    def replace(self, part: re.Match[str]) -> str:
        if part["image"]:
            self.picture(self.page.parent / part["image"], part["file"])
            return part[0]
        pyplot.close("all")
        printed = getattr(self, part["kind"])(part["code"]).strip("\n")
        if not part["output"]:
            return part[0]
        if not printed:
            raise ValueError(f"this example prints nothing, but has an output:\n{part['code']}")
        return f"```{part['kind']}\n{part['code']}```\n\n```text\n{printed}\n```\n"

    def picture(self, path: Path, source: str | None) -> None:
        if source:
            shutil.copy(source, path)
        elif pyplot.get_fignums():
            pyplot.savefig(path, dpi=_DPI, bbox_inches="tight", metadata={"Software": None})
        pyplot.close("all")

    def python(self, code: str) -> str:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(compile(code, self.page.name, "exec"), self.names)
        return printed.getvalue()

    def sh(self, code: str) -> str:
        done = subprocess.run(
            ["bash", "-ec", f"{code}pwd"], stdout=subprocess.PIPE, text=True, check=True
        )
        printed, _, folder = done.stdout.rstrip("\n").rpartition("\n")
        os.chdir(folder)
        return printed

    def yaml(self, code: str) -> str:
        named = re.match(r"# ([\w/]+\.yaml)\n", code)
        path = Path(named[1] if named else "shown.yaml")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(code, encoding="utf-8")
        if re.search("^equations:", code, re.M):
            compcore.load_model(path)
        return ""


def main(page: Path) -> None:
    pyplot.rcParams["figure.figsize"] = 6.8, 3.6
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(ROOT / "config" / "data", "config/data")
        text = _PARTS.sub(Session(page).replace, page.read_text(encoding="utf-8"))
    page.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
