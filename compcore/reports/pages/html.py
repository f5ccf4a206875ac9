"""Filling the templates. Everything is escaped, so users' text stays text."""

import math
from functools import cache
from typing import Any

import jinja2

from compcore.reports.pages.mathml import as_symbol, equation, with_formulas
from compcore.support.bundle import package_path
from compcore.support.files import PathLike, write_text
from compcore.version import __version__


def write_page(path: PathLike, template: str, **values: Any) -> None:
    write_text(path, _environment().get_template(template).render(version=__version__, **values))


def number(value: Any, digits: int = 4) -> str:
    if not isinstance(value, float):
        return str(value)
    if 100 <= abs(value) < 1e8:
        digits = max(digits, len(f"{abs(value):.0f}") + 1)
    return "–" if math.isnan(value) else f"{value:.{digits}g}".replace("inf", "∞")


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(package_path("compcore.reports.pages.templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        number=number, with_formulas=with_formulas, equation=equation, symbol=as_symbol
    )
    return environment
