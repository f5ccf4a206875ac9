"""Formulas as MathML, which browsers typeset with no script, font or connection."""

import re
from collections.abc import Iterator
from fractions import Fraction

from markupsafe import Markup, escape

from compcore.models.expressions import BINDING, COMPARISONS, LOOSEST, Call, Tree, text_of
from compcore.models.parser import parse
from compcore.support.errors import InputError

_SIGNS = {"-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau "  # noqa: SIM905
        "phi chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega pi inf".split(),
        "αβγδεζηθικλμνξρστφχψωΓΔΘΛΣΦΨΩπ∞",
        strict=True,
    )
)
_NAME = r"[^\W\d_]\w*"
_FORMULA = re.compile(r"\$([^$]+)\$")


def with_formulas(text: str) -> Markup:
    """Text in which expressions between $ signs are typeset. All else stays as it was typed."""
    pieces = _FORMULA.split(text)
    return Markup().join(
        _typeset(piece, display=False) or f"${piece}$" if k % 2 else piece
        for k, piece in enumerate(pieces)
    )


def as_symbol(name: str) -> Markup:
    """The name of a parameter. A word stays a word."""
    stem = re.match(r"[^\d_]*", name)
    short = stem and (len(stem[0]) == 1 or stem[0] in _GREEK) and re.fullmatch(_NAME, name)
    return Markup("<math>{}</math>").format(_name(name)) if short else escape(name)


def without_dollars(text: str) -> str:
    return _FORMULA.sub(lambda m: m[1] if _typeset(m[1], display=False) else m[0], text)


def equation(text: str) -> Markup:
    """An equation on a line of its own. One that is too long to read is shown as code."""
    typeset = _typeset(text, display=True)
    return Markup('<div class="equation">{}</div>').format(
        typeset or Markup("<code>{}</code>").format(text)
    )


def _typeset(text: str, *, display: bool) -> Markup | None:
    # A prime is no part of an expression, so it travels inside its name.
    marked = re.sub(rf"({_NAME})('+)", lambda m: m[1] + "ʹ" * len(m[2]), text)
    marked = re.sub(r"(?<![<>=!])=(?!=)", "==", marked)
    functions = set(re.findall(rf"({_NAME})\(", marked))
    names = set(re.findall(_NAME, marked)) - functions - {"and", "or", "not"}
    try:
        tree = parse(marked, names, functions=functions, conditions=True)
    except InputError:
        return None
    # Browsers do not break a line inside a formula, so each term is one of its own.
    style = Markup(' displaystyle="true"' * display)
    parts = (Markup("<math{}><mrow>{}</mrow></math>").format(style, p) for p in _terms(tree))
    label = Markup('<span class="formula" title="{}">{}</span>')
    return label.format(text, Markup("<wbr>").join(parts))


def _terms(tree: Tree, binding: float = LOOSEST) -> Iterator[Markup]:
    head = tree.head if isinstance(tree, Call) else ""
    if not isinstance(tree, Call) or head not in (*COMPARISONS, "+", "-", "and", "or"):
        yield _markup(tree, binding)
        return
    own, (left, right) = BINDING[head], tree.arguments
    if own < binding:
        yield _bracketed(Markup().join(_terms(tree)))
        return
    yield from _terms(left, own + 0.5 * (head in COMPARISONS))
    if head == "and" and isinstance(right, Call) and _chained(left, right):
        head, own = right.head, BINDING[right.head]
        right = right.arguments[1]
    first, *rest = _terms(right, own + 0.5)
    sign = _tag("mo", _SIGNS.get(head, head))
    sign = _tag("mtext", f"\u2002{head}\u2002") if head.isalpha() else sign
    yield from (Markup("<mi></mi>") + sign + first, *rest)


def _chained(left: Tree, right: Call) -> bool:
    """Whether they are the links of a < b < c."""
    while isinstance(left, Call) and left.head == "and":
        left = left.arguments[1]
    return (
        isinstance(left, Call)
        and {left.head, right.head} <= {*COMPARISONS}
        and left.arguments[1] is right.arguments[0]
    )


def _markup(tree: Tree, binding: float = LOOSEST) -> Markup:
    if isinstance(tree, Fraction):
        digits, _, power = text_of(tree).partition("e")
        scale = _tag("msup", _tag("mn", "10") + _tag("mn", str(int(power or 0)).replace("-", "−")))
        number = _tag("mn", digits) + _tag("mo", "×") + scale if power else _tag("mn", digits)
        return _bracketed(number) if power and binding > BINDING["^"] else _tag("mrow", number)
    if isinstance(tree, str):
        return _name(tree)
    head, parts = tree.head, tree.arguments
    own = BINDING.get(head, 4)
    if head == "/":
        inner, own = _tag("mfrac", _row(parts[0]) + _row(parts[1])), BINDING["^"]
    elif head == "^":
        inner = _tag("msup", _row(parts[0], own + 0.5) + _row(parts[1]))
    elif head == "*":
        last = parts[1]
        while isinstance(last, Call) and last.head in ("^", "*"):
            last = last.arguments[0]
        numeric = isinstance(last, Fraction) or (
            isinstance(last, Call) and last.head == "/" and isinstance(parts[0], Fraction)
        )
        gap = _tag("mo", "·") if numeric else Markup('<mspace width="0.17em"></mspace>')
        inner = _row(parts[0], own) + gap + _row(parts[1], own + 0.5 * _negated(parts[1]))
    elif head in ("negate", "not"):
        sign = _tag("mo", "−") if head == "negate" else _tag("mtext", "not\u2002")
        inner = sign + _row(parts[0], own)
    elif head in BINDING:
        return _tag("mrow", Markup().join(_terms(tree, binding)))
    elif head == "sqrt":
        inner = _tag("msqrt", _row(parts[0]))
    elif head == "abs":
        inner = _tag("mo", "|") + _row(parts[0]) + _tag("mo", "|")
    else:
        inside = _tag("mo", ",").join(map(_row, parts))
        inner = _name(head) + (_bracketed(inside) if parts else Markup())
    return _bracketed(inner) if own < binding else _tag("mrow", inner)


def _negated(tree: Tree) -> bool:
    return isinstance(tree, Call) and tree.head == "negate"


def _row(tree: Tree, binding: float = LOOSEST) -> Markup:
    return _tag("mrow", _markup(tree, binding))


def _name(name: str) -> Markup:
    """c12 and r_max have subscripts, and a Greek letter may be spelt out."""
    bare = name.rstrip("ʹ")
    stem, _, index = bare.partition("_")
    if not index and (numbered := re.fullmatch(r"(\D+)(\d+)", bare)):
        stem, index = numbered.groups()
    shown = _tag("mi", _GREEK.get(stem, stem))
    if index:
        shown = _tag(
            "msub", shown + _tag("mn" if index.isdigit() else "mi", _GREEK.get(index, index))
        )
    return (
        _tag("msup", shown + _tag("mo", "′" * (len(name) - len(bare)))) if bare != name else shown
    )


def _bracketed(inner: Markup) -> Markup:
    return _tag("mrow", _tag("mo", "(") + inner + _tag("mo", ")"))


def _tag(name: str, content: str) -> Markup:
    return Markup(f"<{name}>{escape(content)}</{name}>")
