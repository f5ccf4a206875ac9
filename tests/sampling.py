import pytest


def sampled(cases, always):
    """Parameters of a costly test: those that are not in `always` are marked `thorough`."""
    assert set(always) <= set(cases)
    return [c if c in always else pytest.param(c, marks=pytest.mark.thorough) for c in cases]
