"""Labels and headers as words, whatever their case, spacing or units."""

import re
import shlex
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache

_WIDEST = 48  # letters, beyond which one cell does not widen its column
_FULL_WIDTH = str.maketrans(
    "０１２３４５６７８９．－", "0123456789.-"
)  # as Japanese keyboards type
_FLAGS = {"columns": "column", "wells": "well", "bounds": "bound"}


def tidy(cell: str) -> str:
    cell = cell if cell.isascii() else cell.translate(_FULL_WIDTH)
    return " ".join(re.sub("[\u200b\u200e\u200f\u2060\ufeff\u00ad]", "", cell).split())


def key(name: object) -> str:
    """What two spellings of one label share."""
    return _key(f"{name:.15g}" if isinstance(name, float) else str(name))


@lru_cache(maxsize=4096)
def _key(text: str) -> str:
    return tidy(unicodedata.normalize("NFKC", text).replace("_", " ")).casefold().rstrip(".")


def words(name: str) -> list[str]:
    """'meanDensity_(cells/mL)' has the words mean, density, cells and ml."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)", " ", name)
    letters = unicodedata.normalize("NFKD", key(spaced))
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def role_key(name: str) -> str:
    """A header without its unit or punctuation: 'Time (d)' is 'time'."""
    return " ".join(words(re.sub(r"[(\[].*[)\]]", "", name)))


def says(name: str, vocabulary: Collection[str]) -> bool:
    """Whether a word of the name is in the vocabulary. Part of a word never is."""
    return any(word in vocabulary for word in words(name))


def mentions(name: str, vocabulary: Collection[str]) -> bool:
    """A looser test, for when values decide too: Ndead and foc mention dead and focal."""
    pairs = ((word, known) for word in words(name) for known in vocabulary)
    return any(
        word == known
        or (len(known) > 3 and (word.startswith(known) or word.endswith(known)))
        or (len(word) > 2 and len(known) > 4 and known.startswith(word) and " " not in known)
        for word, known in pairs
    )


def vocabulary(text: str) -> tuple[str, ...]:
    """The words of the text, in which an underscore joins two into a phrase."""
    return tuple(word.replace("_", " ") for word in text.split())


def flags(name: str, value: object = True) -> list[str]:
    """An option as the arguments of a command. The flag is named after the key."""
    flag = "--" + _FLAGS.get(name, name).replace("_", "-")
    if isinstance(value, list | tuple):
        return [flag, *map(str, value)]
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return [flag] if value is True else [f"{flag}={text}"] if text[:1] == "-" else [flag, text]


def option(name: str, *values: object) -> str:
    """The same as it is typed, once for each value."""
    return f"`{shlex.join(word for value in values or [True] for word in flags(name, value))}`"


def listed(names: Iterable[object], most: int = 8) -> str:
    shown = list(map(repr, names))
    more = f" and {len(shown) - most} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + more


def row_numbers(numbers: Sequence[int]) -> str:
    """Such as 'rows 2-5, 9'."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    text = ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in runs[:8])
    rest = sum(b - a + 1 for a, b in runs[8:])
    return f"row{'s' * (len(set(numbers)) > 1)} {text}" + f" and {rest} more" * bool(rest)


def aligned(rows: Sequence[Mapping[str, object]]) -> str:
    """A table for a terminal, which a file's text must not steer."""
    lines = [list(rows[0]), *([str(cell) for cell in row.values()] for row in rows)]
    lines = [
        ["".join(c if c.isprintable() else "?" for c in cell) for cell in own] for own in lines
    ]
    widths = [min(_WIDEST, max(map(len, column))) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
