import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.workspace import Workspace

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# At Python's default, collections take a fifth of the time that numba needs to compile.
gc.set_threshold(200_000)


@pytest.fixture
def model_file(tmp_path):
    """Write a model file from two equations and parameters given as YAML text."""

    def write(first, second, *, states=("u1", "u2"), name="model", extra="", **parameters):
        lines = ["equations:", f"  {states[0]}: {first}", f"  {states[1]}: {second}"]
        if parameters:
            lines += ["parameters:", *(f"  {key}: {value}" for key, value in parameters.items())]
        path = tmp_path / f"{name}.yaml"
        path.write_text("\n".join([*lines, extra]), encoding="utf-8")
        return path

    return write


@pytest.fixture(scope="session")
def third_party():
    """Other people's tables, which are read in place and never committed."""
    folder = os.environ.get("COMPCORE_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("COMPCORE_TEST_DATA does not name the folder of third-party tables")
    return Path(folder)


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path)


@pytest.fixture
def read(tmp_path):
    """Read a table that is given as text or bytes."""
    import compcore as cc

    def run(content, reader=cc.read_series, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return reader(path, **options)

    return run


@pytest.fixture
def model_from(tmp_path):
    """Load a model from a document, which is YAML text or a mapping."""
    import yaml

    import compcore

    def load(document, name="model"):
        path = tmp_path / f"{name}.yaml"
        text = document if isinstance(document, str) else yaml.safe_dump(document, sort_keys=False)
        path.write_text(text, encoding="utf-8")
        return compcore.load_model(path)

    return load
