import sympy as sp

import compcore as cc
from compcore.bifurcations.regimes import regimes


def test_each_row_of_the_symmetric_table_holds_inside_its_bounds():
    ties = {"c21": "c12", "g2": "g1"}
    table = regimes(cc.load_model("holling4"), "c12", "g1", ties)
    assert {sp.Rational(8, 9), 1, 8} <= set(table.c12_from) and table.c12_to.iloc[-1] == sp.oo
    for left, right, low, high, outcome, count in table.itertuples(index=False):
        c12 = float(0.3 * left + 0.7 * min(right, left + 50))
        bottom, top = (float(b.subs(dict.fromkeys(b.free_symbols, c12))) for b in (low, high))
        found = cc.equilibria(
            "holling4", ties | {"c12": c12, "g1": 0.7 * bottom + 0.3 * min(top, bottom + 50)}
        )
        assert (found.attrs["outcome_name"], len(found) - 3) == (outcome, count)
