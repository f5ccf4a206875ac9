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
    from compcore.analysis.attractors import phase_space
    from compcore.analysis.equilibria import equilibria
    from compcore.analysis.invasion import invasion_table
    from compcore.analysis.portraits.views import averaged_scenario
    from compcore.models.model import load_model
    from compcore.outcomes.codes import UNDECIDED

    if options.portrait and options.portrait.suffix not in (".png", ".pdf"):
        raise InputError(f"{options.portrait}: the portrait's name must end in .png or .pdf.")
    model = load_model(options.model)
    parameters = {name: _value(texts[-1]) for name, texts in pairs(options.values).items()}
    space, table = phase_space(model, parameters), equilibria(model, parameters)
    seasonal = "error" in space.dynamics.columns
    table = table.drop(
        columns=[f"log_{state}" for state in model.states] * seasonal, errors="ignore"
    )
    print(model.title + space.dynamics.remark, *model.definition.understood, *model.notes, sep="\n")
    print(", ".join(f"{name} = {value:.10g}" for name, value in table.attrs["parameters"].items()))
    formatters = dict.fromkeys(table.columns.drop(["stable", "kind"]), _number)
    print(table.to_string(index=False, formatters=formatters) if len(table) else "None was found.")
    if table.attrs["continuum"]:
        print("There is also a continuum of equilibria.")
    print(f"The equilibria are {table.attrs['method']}.")
    if table.attrs.get("outcome") == UNDECIDED:
        print("The list may be incomplete: a threshold is very near, or the rates have no bounds.")
    ends = space.table()
    if len(ends):
        shown = ends.assign(species=[" ".join(names) or "none" for names in ends["species"]])
        shown = shown.drop(columns=["multipliers", "heteroclinic"], errors="ignore")
        print(
            "\nAttractors:", shown.to_string(index=False, na_rep="", float_format=_number), sep="\n"
        )
    if space.unsettled:
        print(f"Unsettled: {space.unsettled:.1%} of the starts reached nothing listed.")
    if len(rates := invasion_table(space)):
        rates["residents"] = [" ".join(names) or "none" for names in rates["residents"]]
        listed = rates.drop(columns=[] if seasonal else "error").to_string(
            index=False, na_rep="", float_format=_number
        )
        print("\nInvasion rates:", listed, "", sep="\n")
    print(f"scenario: {ends.attrs['scenario']} ({ends.attrs['method']})")
    if seasonal:
        print(f"averaged over the period: {averaged_scenario(space)}")
    if model.pool.paired:
        print(f"outcome: {table.attrs['outcome_name']} ({table.attrs['outcome']})")
    if options.portrait:
        from compcore.analysis.portraits.portrait import portrait_of
        from compcore.reports.figures.views import draw_point

        draw_point(portrait_of(space), model.title[:60], [options.portrait])


def _value(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _number(value: complex) -> str:
    return f"{value.real:.6g}" + (f"{value.imag:+.6g}i" if value.imag else "")
