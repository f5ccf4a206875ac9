"""`compcore inspect`."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from compcore.cli.options import pairs, to_float
from compcore.support.errors import InputError


def add_commands(commands: Any) -> None:
    inspect = commands.add_parser(
        "inspect", help="print the equilibria and the attractors at one point"
    )
    inspect.add_argument("model", help="a built-in name, a name in config/models, or a file")
    inspect.add_argument(
        "values", nargs="*", metavar="NAME=VALUE", help="a number, or a tie such as c21=c12"
    )
    inspect.add_argument(
        "--portrait", type=Path, metavar="FILE", help="save the portrait as .png or .pdf"
    )
    inspect.add_argument(
        "--claim",
        metavar="PLACE",
        help="test this row of a claims file, given in place of the model",
    )
    inspect.set_defaults(run=_inspect)


def _inspect(options: Namespace) -> None:
    (_inspect_model if options.claim is None else _inspect_claim)(options)


def _inspect_claim(options: Namespace) -> None:
    from compcore.reports.claims.inspection import inspect_claim

    if options.portrait:
        raise InputError("a claim has no portrait. Name its model instead, without --claim.")
    point = {name: to_float(name, texts[-1]) for name, texts in pairs(options.values).items()}
    print(*inspect_claim(options.model, options.claim, point), sep="\n")


def _inspect_model(options: Namespace) -> None:
    from compcore.flows.attractors import attractors
    from compcore.flows.equilibria import equilibria
    from compcore.flows.flow import Flow
    from compcore.flows.invasion import invasion_rates
    from compcore.flows.many.views import averaged_scenario
    from compcore.models.model import load_model
    from compcore.outcomes.codes import UNDECIDED

    if options.portrait and options.portrait.suffix not in (".png", ".pdf"):
        raise InputError(f"{options.portrait}: the portrait's name must end in .png or .pdf.")
    model = load_model(options.model)
    parameters = {name: _value(texts[-1]) for name, texts in pairs(options.values).items()}
    table = equilibria(model, parameters)
    table = table.drop(columns=[f"log_{state}" for state in model.states if model.calendar])
    kind = " (a map: x' is the next value, and the eigenvalues are multipliers)" * model.discrete
    if model.calendar:
        kind = " (periodic solutions at the period's start; the eigenvalues are Floquet exponents)"
    print(model.title + kind, *model.definition.understood, *model.notes, sep="\n")
    print(", ".join(f"{name} = {value:.10g}" for name, value in table.attrs["parameters"].items()))
    print(
        table.to_string(
            index=False, formatters=dict.fromkeys(table.columns.drop(["stable", "kind"]), _number)
        )
        if len(table)
        else "None was found."
    )
    if table.attrs["continuum"]:
        print("There is also a continuum of equilibria.")
    print(f"The equilibria are {table.attrs['method']}.")
    if table.attrs.get("outcome") == UNDECIDED:
        print("The list may be incomplete: a threshold is very near, or the rates have no bounds.")
    ends = attractors(model, parameters)
    if len(ends):
        shown = ends.assign(species=[" ".join(names) or "none" for names in ends["species"]])
        shown = shown.drop(columns=["multipliers", "heteroclinic"], errors="ignore")
        print(
            "\nAttractors:", shown.to_string(index=False, na_rep="", float_format=_number), sep="\n"
        )
        if (rest := 1 - ends["share"].sum() if "share" in ends else 0) > 0.005:
            print(f"{rest:.0%} of the starts had reached none of these when the search ended.")
    if len(rates := invasion_rates(model, parameters)):
        rates["residents"] = [" ".join(names) or "none" for names in rates["residents"]]
        listed = rates.drop(columns=[] if model.calendar else "error").to_string(
            index=False, na_rep="", float_format=_number
        )
        print("\nInvasion rates:", listed, "", sep="\n")
    print(f"scenario: {ends.attrs['scenario']} ({ends.attrs['method']})")
    if model.calendar:
        print(f"averaged over the period: {averaged_scenario(Flow.of(model, parameters))}")
    if model.roster.paired:
        print(f"outcome: {table.attrs['outcome_name']} ({table.attrs['outcome']})")
    if options.portrait:
        from compcore.flows.portrait import portrait
        from compcore.plots.layout import render
        from compcore.plots.portraits import phase_portrait
        from compcore.plots.style import plain
        from compcore.reports.figures.views import draw_views

        picture = portrait(model, parameters)
        if not model.planar:
            draw_views(picture, [options.portrait])
            return
        render(
            [(plain(model.title[:60]), lambda ax: phase_portrait(picture, ax=ax, legend=False))],
            [options.portrait],
        )


def _value(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _number(value: complex) -> str:
    return f"{value.real:.6g}" + (f"{value.imag:+.6g}i" if value.imag else "")
