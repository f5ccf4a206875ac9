"""Functional responses, cluster rates, cluster sizes and spectra."""

from pathlib import Path
from typing import Annotated, Any

import numpy as np

from compcore.defence.entry import ResponseEntry, check_rates
from compcore.defence.rates import Rate
from compcore.defence.responses import SHAPES, GeritzGyllenberg
from compcore.models.axes import Span
from compcore.reports.figures.families import CurvesPanel
from compcore.reports.figures.panel import COSMETIC, LISTED, Definitions, Inputs, Part
from compcore.support.entries import NOT_EMPTY, NOT_NEGATIVE, Formula, Number, Pair, one_of
from compcore.support.errors import InputError

_LABELS = {
    "response": ("Prey density $N$", "$f(N)$"),
    "derivative": ("Prey density $N$", r"$\mathrm{d}f / \mathrm{d}N$"),
    "rate": ("Cluster size $k$", "Rate"),
    "distribution": ("Cluster size $k$", "$P_k / P_0$"),
    "spectrum": ("Real part", "Imaginary part"),
    "gap": ("Largest cluster size $K$", "Spectral gap"),
    "gap_bound": ("Largest cluster size $K$", "Spectral gap"),
}
_Quantity = Annotated[str, one_of(_LABELS)]


class Curve(ResponseEntry, Part):
    label: str = ""
    quantity: _Quantity | None = None  # by default the panel's
    rate: Annotated[Formula | None, LISTED] = None
    N: Annotated[Number, NOT_NEGATIVE, LISTED] = 1.0
    shows: Annotated[str, one_of(SHAPES)] | None = None


class Defence(CurvesPanel):
    quantity: _Quantity
    range: Pair = [1, 32]  # of N, k or K; one of N from above 0 is logarithmic
    markers: Annotated[bool, COSMETIC] = False
    curves: Annotated[list[Curve], NOT_EMPTY]

    def check(self, definition: Definitions) -> None:
        for curve in self.curves:
            if len(curve.given(["clusters", "response", "rate"])) != 1:
                raise InputError("a curve has one of clusters, response and rate.")
            if ((curve.quantity or self.quantity) == "rate") != (curve.rate is not None):
                raise InputError("the quantity rate and the key rate go together.")
            check_rates(curve.clusters or {})

    def compute(self, inputs: Inputs, stem: Path) -> None:
        from compcore.reports.figures.curves import write_curves

        curves = {c.label: self._points(c, c.quantity or self.quantity) for c in self.curves}
        write_curves(stem, curves, *_LABELS[self.quantity])

    def _points(self, curve: Curve, quantity: str) -> tuple[Any, Any]:
        from compcore.defence.catalogue import configured_response
        from compcore.defence.clusters import Clusters
        from compcore.defence.spectrum import gap_bound, spectrum

        low, high = self.range
        if curve.rate is not None:
            k = np.linspace(low, high, 400)
            return k, Rate("shown", curve.rate, {})(k)
        response = configured_response(curve)
        if curve.shows and response.shape != curve.shows:
            raise InputError(f"a response must be {curve.shows}, but it is {response.shape}.")
        if quantity in ("response", "derivative"):
            # Crowded towards 0, where a response rises fastest.
            x = Span("N", low, high, low > 0).at(np.linspace(0, 1, 300) ** (1 if low > 0 else 2))
            return x, response(x) if quantity == "response" else response.derivative(x)
        if quantity == "distribution" and isinstance(response, GeritzGyllenberg):
            return np.arange(1, response.K + 1), response.groups(curve.N)
        if not isinstance(response, Clusters):
            raise InputError(f"the {quantity} exists only for `clusters`.")
        if quantity == "distribution":
            shares = response.distribution(curve.N)[: int(high) + 1]
            return np.arange(len(shares)), shares / shares[0]
        if quantity == "spectrum":
            eigenvalues = spectrum(response, curve.N)
            return eigenvalues.real, eigenvalues.imag
        sizes = np.unique(np.geomspace(low, high, 14).round().astype(int))
        family = [Clusters(**(curve.clusters or {}) | {"K": size}) for size in sizes]
        if quantity == "gap_bound":
            return sizes, [gap_bound(clusters) for clusters in family]
        return sizes, [-spectrum(clusters, curve.N)[1].real for clusters in family]
