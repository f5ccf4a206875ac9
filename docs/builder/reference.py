"""The reference, from the code's own signatures, parsers and schemas.

`meanings.yaml` says what each argument and key means. One that it lacks stops the build.
"""

import argparse
import inspect
import pkgutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, get_args

import yaml

import compcore
from compcore.cli.main import command_line
from compcore.models.reading import ModelFile
from compcore.pipeline.config import Config
from compcore.reports import panels
from compcore.reports.claims.entry import Claim, ClaimFile
from compcore.reports.figures.entry import FigureEntry, FigureFile, panel_class
from compcore.reports.figures.panel import Panel
from compcore.reports.finding_entry import FindingFile
from compcore.support.documents import read_yaml
from compcore.support.entries import Entry, validated

ROOT = Path(__file__).parents[2]
MEANINGS = read_yaml(Path(__file__).with_name("meanings.yaml"))
EXAMPLES = read_yaml(Path(__file__).with_name("usage.yaml"))


def meaning(name: str, owners: Iterable[str]) -> str:
    for owner in (*owners, "anywhere"):
        if name in MEANINGS.get(owner, {}):
            return str(MEANINGS[owner][name])
    raise KeyError(f"meanings.yaml does not say what {name!r} means for {list(owners)}.")


def table(head: str, rows: Iterable[tuple[str, str, str]]) -> str:
    """Each row has a name, its default and its meaning. Two columns fit on a phone."""
    lines = [f"| {name} | {words} {default} |" for name, default, words in rows]
    return "\n".join([f"| {head} | meaning |", "| --- | --- |", *lines]) if lines else ""


def _shown(default: Any, required: bool) -> str:
    if required:
        return "*Required.*"
    return "" if default in (None, "", [], {}, ()) else f"*Default:* `{default!r}`."


def functions() -> str:
    public = {n: getattr(compcore, n) for n in sorted(compcore.__all__, key=str.lower)}
    public |= {f"plots.{n}": getattr(compcore.plots, n) for n in compcore.plots.__all__}
    parts = []
    for name, thing in public.items():
        if not callable(thing) or thing is compcore.InputError:
            continue
        own = inspect.signature(thing).parameters.values()
        bare = inspect.Signature([one.replace(annotation=one.empty) for one in own])
        rows = [
            (
                f"`{one.name}`",
                _shown(one.default, one.default is one.empty),
                meaning(one.name, [name, *["plots"] * name.startswith("plots"), "functions"]),
            )
            for one in own
        ]
        result, example = EXAMPLES["functions"][name]
        parts += [f"## {name}", f"```{{py:function}} compcore.{name}{bare}\n```"]
        parts += [inspect.getdoc(thing) or "", table("argument", rows), f"**Result.** {result}"]
        parts.append(f"```python\n{example.strip()}\n```")
        parts += ["```text\n```"] * ("print(" in example)
        parts += [f"![Its drawing](images/{name}.png)"] * name.startswith("plots")
    return "\n\n".join(parts)


def commands() -> str:
    (choices,) = (a for a in command_line()._actions if isinstance(a, argparse._SubParsersAction))
    summaries, parts = {own.dest: own.help or "" for own in choices._choices_actions}, []
    for name, parser in choices.choices.items():
        lines = []
        for action in parser._actions[1:]:
            typed = ", ".join(action.option_strings) or str(action.metavar or action.dest)
            value = action.metavar or " or ".join(action.choices or ()) or action.dest.upper()
            typed += f" {value}" * bool(action.option_strings and action.nargs != 0)
            words = (action.help or "").replace("%%", "%")
            if not words or words.startswith("("):
                words = f"{meaning(action.dest, ['commands'])} {words}"
            lines.append(f"| `{typed}` | {words} |")
        result, kind, example = EXAMPLES["commands"][name]
        parts += [f"## compcore {name}", f"Use it to {summaries[name]}. {result}"]
        parts += [
            f"```{kind}\n{example}\n```",
            "\n".join(["| argument | meaning |\n| --- | --- |", *lines]),
        ]
    return "\n\n".join(parts)


def _entries_in(annotation: Any) -> Iterator[type[Entry]]:
    if inspect.isclass(annotation) and not get_args(annotation) and issubclass(annotation, Entry):
        yield annotation
    for inner in get_args(annotation):
        yield from _entries_in(inner)


def _keys(kind: type[Entry], owners: list[str], known: Iterable[str] = ()) -> str:
    """Its table, and one for each mapping within it."""
    fields = {f.alias or n: f for n, f in kind.model_fields.items() if n not in known}
    rows = [
        (f"`{name}`", _shown(field.default, field.is_required()), meaning(name, owners))
        for name, field in fields.items()
    ]
    parts = [
        table(
            "key", [(k, d.replace("True", "true").replace("False", "false"), m) for k, d, m in rows]
        )
    ]
    for name, field in fields.items():
        for inner in dict.fromkeys(_entries_in(field.annotation)):
            if not (issubclass(inner, Panel) or issubclass(kind, inner)):
                within = [f"{owners[0]}.{name}", inner.__name__, *owners[1:]]
                parts += [f"Within `{name}`:", _keys(inner, within)]
    return "\n\n".join(parts)


def _example(kind: type[Entry], choices: Iterable[Any]) -> str:
    """The shortest of those that the project itself uses."""
    shortest = min(choices, key=lambda own: len(str(own)))
    validated(kind, shortest)
    text = yaml.safe_dump(
        shortest, sort_keys=False, allow_unicode=True, default_flow_style=None, width=80
    )
    return f"```yaml\n{text}```"


def keys() -> str:
    config = read_yaml(ROOT / "config" / "config.yaml") | EXAMPLES["config"]
    files = {
        name: [read_yaml(path) for path in sorted((ROOT / "config" / name).glob("*.yaml"))]
        for name in ("figures", "claims", "findings")
    }
    figures = [figure for file in files["figures"] for figure in file["figures"].values()]
    model = read_yaml(ROOT / "compcore" / "models" / "builtin" / "holling2.yaml")
    parts = ["## A model file", _example(ModelFile, [model]), _keys(ModelFile, ["model"])]
    parts += ["## config.yaml", "Each section maps names of your choice to entries."]
    for name, field in Config.model_fields.items():
        parts += [f"### {name}", meaning(name, ["config"])]
        for kind in _entries_in(field.annotation):
            parts += [_example(kind, config[name].values()), _keys(kind, [name])]
    parts += [
        "## A file of figures",
        "Each figure looks like this.",
        _example(FigureEntry, figures),
    ]
    parts += ["The file has these keys.", _keys(FigureFile, ["figure_file"])]
    parts += ["## Panels", "Every kind of panel takes these keys.", _keys(Panel, ["panel"])]
    for name in (module.name for module in pkgutil.iter_modules(panels.__path__)):
        kind, own = (
            panel_class(name),
            [p for f in figures for p in f["panels"] if p["kind"] == name],
        )
        parts += [f"### {name}", inspect.getmodule(kind).__doc__, _example(kind, own)]
        parts.append(_keys(kind, [name, "panel"], Panel.model_fields))
    claims = [claim for file in files["claims"] for claim in file["claims"]]
    parts += [
        "## A file of claims",
        _example(Claim, claims),
        _keys(ClaimFile, ["claim_file", "claim"]),
    ]
    answers = [{"findings": [one]} for one in files["findings"][0]["findings"] if "numbers" in one]
    parts += [
        "## A file of findings",
        _example(FindingFile, answers),
        _keys(FindingFile, ["finding_file"]),
    ]
    return "\n\n".join(parts)
