"""Saving a figure as PDF or PNG, the same bytes every time."""

import zlib
from pathlib import Path
from typing import Any

import numpy as np
from fontTools.subset import Options
from matplotlib.figure import Figure

from compcore.support.files import atomic

# A PDF places each glyph itself. Trimming these tables is most of the time to embed a font.
_LAYOUT_TABLES = ["GSUB", "GPOS", "GDEF", "MATH", "kern"]


def save(figure: Figure, path: Path) -> None:
    with atomic(path) as scratch:
        if path.suffix == ".png":
            canvas: Any = figure.canvas
            canvas.draw()
            scratch.write_bytes(_png(np.asarray(canvas.buffer_rgba()), figure.dpi))
            return
        metadata = {"CreationDate": None, "Creator": "compcore"} if path.suffix == ".pdf" else None
        dropped = getattr(Options, "_drop_tables_default", [])
        dropped += _LAYOUT_TABLES
        try:
            figure.savefig(scratch, dpi=figure.dpi, metadata=metadata)
        finally:
            del dropped[-len(_LAYOUT_TABLES) :]


def _png(pixels: Any, dpi: float) -> bytes:
    """With one filter for all rows. Pillow tries five on each, and takes three times as long."""
    rows = pixels.reshape(len(pixels), -1)
    filtered = np.full((len(rows), 1 + rows.shape[1]), 2, np.uint8)  # less the row above
    filtered[0, 1:] = rows[0]
    np.subtract(rows[1:], rows[:-1], out=filtered[1:, 1:])
    chunks = (
        b"IHDR" + np.array(pixels.shape[1::-1], ">u4").tobytes() + bytes([8, 6, 0, 0, 0]),
        b"pHYs" + 2 * round(dpi / 0.0254).to_bytes(4) + b"\1",
        b"IDAT" + zlib.compress(filtered.data, 1),
        b"IEND",
    )
    framed = ((len(own) - 4).to_bytes(4) + own + zlib.crc32(own).to_bytes(4) for own in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
