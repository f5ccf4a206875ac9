"""Type, colours and wording shared by all figures."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, NoNorm, to_hex, to_rgb
from matplotlib.ticker import AutoLocator, MaxNLocator

from compcore.outcomes.codes import outcome_name
from compcore.outcomes.two_species import VARIABLES

INK = "#1a1a1a"
SPECIES_COLOURS = ("#c8500a", "#0b66a8")
LINE_COLOURS = ("#0b66a8", "#c8500a", "#1a1a1a", "#00875f", "#a8478f", "#8c7400", "#56a5dc")
STATE_COLOURS = (*SPECIES_COLOURS, "#00875f", "#a8478f", "#8c7400", "#56a5dc")
LINE_DASHES: tuple[Any, ...] = ("-", (0, (5, 1.6)), (0, (1.2, 1.2)), (0, (5, 1.4, 1.2, 1.4)))

# Warm where species 1 can win, blue where 2 can, grey for either, yellow to green for neither;
# darker with each coexistence state. tests/plots checks them under colour-blindness.
OUTCOME_COLOURS = {
    "undecided": "#ff00c8",
    "degenerate": "#000000",
    "no_stable_equilibrium": "#b28ae6",
    "species_1_wins": "#f0a070",
    "species_2_wins": "#a3cdf5",
    "priority_effect": "#ececec",
    "coexistence": "#f7ea82",
    "coexistence_or_1_wins": "#c8500a",
    "coexistence_or_2_wins": "#2f7fd0",
    "coexistence_or_either_wins": "#6e6e6e",
    "two_coexistence_states": "#4fb89a",
    "two_coexistence_states_or_1_wins": "#701414",
    "two_coexistence_states_or_2_wins": "#23237d",
    "two_coexistence_states_or_either_wins": "#333333",
    "three_coexistence_states": "#b5a400",
}
# For each of VARIABLES, by its value from 1 on. Beside others they tint the outcome's colour.
_TINTS = (
    ["#86664a"],
    ["#c779cf", "#814f87", "#543358", "#362139"],
    ["#4cc23c"],
    ["#7040c8"],
    ["#f5675a", "#b8243c", "#d6464b"],
    ["#3fc5d6", "#1a7391", "#2c9cb4"],
    ["#c9d6a3"],
)
# For `imshow`. Without interpolation a PDF holds every cell, however thin a region is.
CELLS: dict[str, Any] = {
    "origin": "lower",
    "aspect": "auto",
    "interpolation": "none",
    "interpolation_stage": "data",
}
CENTRE_COLOUR = "#9adfe0"
_RARE_COLOURS = ("#7a5230", "#6a00a8", "#00494d", "#8fff6b")
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi "
    "psi omega"
)


def outcome_colour(code: int) -> str:
    return OUTCOME_COLOURS.get(outcome_name(code)) or _RARE_COLOURS[code % len(_RARE_COLOURS)]


def codes_colour(codes: Mapping[str, int]) -> str:
    """Of the `outcome` of two species, with any of VARIABLES."""
    outcome, pairs = codes.get("outcome", 0), zip(_TINTS, VARIABLES, strict=True)
    tints = [own[min(codes[name], len(own)) - 1] for own, name in pairs if codes.get(name, 0) > 0]
    colours = [outcome_colour(outcome)] * bool(outcome or not tints) + tints
    return to_hex(np.mean([to_rgb(colour) for colour in colours], axis=0))


def indexed(colours: Any) -> dict[str, Any]:
    """For an image of indices into these, which is drawn far faster than one of colours."""
    return {"cmap": ListedColormap(colours), "norm": NoNorm()}


def add_swatch(ax: Axes, colour: Any, label: str, order: str, numbered: str = "") -> None:
    """An entry of the legend. `numbered` is its label if the species are called 1 and 2."""
    patch = ax.fill([], [], color=colour, label=label, gid=f"{order}: {numbered}")[0]
    patch.set(edgecolor=INK, linewidth=0.3)


def numbered_label(entry: Artist) -> str:
    return (entry.get_gid() or "").partition(": ")[2]


def plain(text: object) -> str:
    """Users' text, safe from being read as mathematics."""
    return str(text).replace("$", r"\$")


def shortened(text: str, most: int, *, escaped: bool = True) -> str:
    """Without its middle, since labels tend to differ at their ends."""
    if len(text) > most:
        text = f"{text[: most // 2 - 1].rstrip()}…{text[-(most // 2) :].lstrip()}"
    return plain(text) if escaped else text


def symbol(name: str) -> str:
    """A name as mathematics: c12 becomes c with the subscript 12."""
    match = re.fullmatch(r"([A-Za-z]+|[α-ω])_?(\d*)|([A-Za-z]+|[α-ω])_([A-Za-z0-9]+)", name)
    if match is None:
        return plain(name)
    stem, index = match[1] or match[3], match[2] or match[4]
    if stem in _GREEK.split():
        stem = "\\" + stem
    elif len(stem) > 1:
        stem = rf"\mathrm{{{stem}}}"
    return f"${stem}_{{{index}}}$" if index else f"${stem}$"


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def legend_beside(ax: Axes) -> None:
    ax.legend(loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False)


def tidy_ticks(ax: Axes) -> None:
    """Few round ticks without trailing zeros, on the linear axes."""
    for axis in ax.xaxis, ax.yaxis:
        if isinstance(axis.get_major_locator(), AutoLocator):
            axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
            view = axis.get_view_interval()
            digits = 3 if np.abs(view).max() >= 1e6 and np.ptp(view) > 1e5 else 6
            axis.set_major_formatter(partial(_tick, digits))


def _tick(digits: int, value: float, _: int) -> str:
    factor, _e, power = f"{value:.{digits}g}".partition("e")
    text = rf"${factor}{{\times}}10^{{{int(power)}}}$" if power else factor
    return text if power else text.replace("-", "\N{MINUS SIGN}")


def settings(font_size: float) -> dict[Any, Any]:
    """matplotlib's rc settings. The fonts ship with matplotlib, so no LaTeX is needed."""
    scale = font_size / 9
    return {
        "font.family": ["STIXGeneral", "DejaVu Sans"],
        "mathtext.fontset": "stix",
        "font.size": font_size,
        "axes.titlesize": font_size,
        "axes.titlelocation": "left",
        "axes.titley": 1.0,
        "axes.titlepad": 5 * scale,
        "axes.labelsize": font_size + 1,
        "axes.labelpad": 2 * scale,
        "axes.linewidth": 0.6 * scale,
        "axes.formatter.use_mathtext": False,
        "lines.linewidth": 1.3 * scale,
        "lines.markersize": 4.5 * scale,
        "legend.fontsize": font_size - 0.7,
        "legend.handlelength": 1.8,
        "legend.frameon": False,
        "legend.columnspacing": 1.1,
        "legend.handletextpad": 0.5,
        "legend.labelspacing": 0.35,
        "pdf.fonttype": 42,
        **{f"{axis}tick.major.width": 0.6 * scale for axis in "xy"},
        **{f"{axis}tick.major.size": 2.5 * scale for axis in "xy"},
        **{f"{axis}tick.major.pad": 2 * scale for axis in "xy"},
    }
