"""A limit on symbolic work that gives the same answer on a busy machine as on an idle one.

No clock is read. Each step is charged, before it is taken, the seconds that its size would cost
one core of the machine in docs/performance.md.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from numbers import Real
from typing import Any

from compcore.support.errors import InputError

_SECONDS_A_CALL = 1e-6


class OverBudgetError(Exception):
    """The work would exceed its budget."""


class _Interrupt(BaseException):
    """Passes the handlers of the library that it interrupts."""


@dataclass
class _Account:
    limit: float
    spent: float = 0.0


_account: ContextVar[_Account | None] = ContextVar("budget", default=None)


@contextmanager
def budget(seconds: float) -> Iterator[_Account]:
    """`spend` raises OverBudgetError once this thread's work inside has cost more."""
    if not (isinstance(seconds, Real) and float(seconds) >= 0):
        raise InputError(f"time_limit must be a number of seconds, not {seconds!r}.")
    account = _Account(float(seconds))
    token = _account.set(account)
    try:
        yield account
    finally:
        _account.reset(token)


@contextmanager
def unlimited() -> Iterator[None]:
    """For work whose result is cached: charging the first caller alone would not be repeatable."""
    token = _account.set(None)
    try:
        yield
    finally:
        _account.reset(token)


def limited() -> bool:
    return _account.get() is not None


def spend(seconds: float) -> None:
    if account := _account.get():
        account.spent += seconds
        if account.spent > account.limit:
            raise OverBudgetError(
                f"the symbolic work did not finish within its budget of {account.limit:g} s"
            )


@contextmanager
def counting_calls() -> Iterator[None]:
    """Charge each Python call inside: SymPy's solvers have no size that foretells their cost."""
    account, before = _account.get() or _Account(float("inf")), sys.getprofile()

    def count(_frame: Any, event: str, _argument: Any) -> None:
        if event == "call":
            account.spent += _SECONDS_A_CALL
            if account.spent > account.limit:
                raise _Interrupt

    try:
        try:
            sys.setprofile(count)
            yield
        finally:
            sys.setprofile(before if callable(before) else None)
    except _Interrupt:
        spend(0)
