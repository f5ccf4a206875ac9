"""The files of one entry under `defence`: the cube, the table of shapes and their page."""

from pathlib import Path

import xarray as xr

from compcore.reports.pages.html import write_page
from compcore.support.files import write_csv, write_json
from compcore.support.netcdf import write_dataset


def write_defence(name: str, cube: xr.Dataset, folder: Path) -> None:
    write_dataset(cube, folder / "responses.nc")
    summary = cube.drop_dims("N").expand_dims("row").to_dataframe().reset_index()
    rows = summary.drop(columns="row").to_dict("records")
    write_csv(folder / "shapes.csv", rows)
    counts = summary["response_shape"].value_counts().sort_index()
    text = "; ".join(f"{count} {str(shape).replace('_', ' ')}" for shape, count in counts.items())
    title = f"Shapes of the response: {name}"
    card = {"section": "Functional responses", "title": title, "text": f"{text}."}
    write_json(folder / "summary.json", card)
    fixed = cube.attrs["fixed_parameters"]
    write_page(folder / "index.html", "defence.html", rows=rows, fixed=fixed, **card)
