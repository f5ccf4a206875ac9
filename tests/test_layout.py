"""The seams of the package. `lint-imports` holds the order of its layers."""

import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path
from types import ModuleType

import grimp
import pytest

import compcore as cc
from compcore.support.bundle import PACKAGE, package_path
from compcore.support.fingerprints import source_files


@pytest.fixture(scope="module")
def imports():
    graph = grimp.build_graph("compcore", cache_dir=None)
    return {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}


def test_there_is_no_import_circle(imports):
    assert len(list(TopologicalSorter(imports).static_order())) > 100


def test_fingerprints_follow_every_import(imports):
    for module, used in imports.items():
        files = source_files([module])
        for path in map(package_path, used - {"compcore"}):
            assert (path / "__init__.py" if path.is_dir() else path) in files, module


def test_no_subpackage_hides_a_public_function():
    assert type(cc) is ModuleType
    assert {path.stem for path in PACKAGE.iterdir()} & set(cc.__all__) == {"plots"}


def test_reading_a_configuration_imports_nothing_heavy():
    program = """if True:
        import sys, compcore.pipeline.execution
        from compcore.pipeline.project import CONFIG_FILE, Project, read_yaml
        Project(read_yaml(CONFIG_FILE))
        heavy = {"matplotlib", "numba", "pandas", "scipy", "snakemake", "sympy"}
        print(*heavy & sys.modules.keys())
    """
    root = Path(__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", program], cwd=root).split() == []


def test_few_lines_ask_what_kind_a_model_is():
    """A new kind should be a new `Dynamics` and a row of `Kind`, and not a branch everywhere."""
    asks = re.compile(r"\.(planar|discrete|calendar)\b(?!\.| import)")
    lines = [line for path in PACKAGE.rglob("*.py") for line in path.read_text().splitlines()]
    assert 30 < len(list(filter(asks.search, lines))) <= 66
