import ast
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest

from spectral_pi.pipeline.fingerprint import PACKAGE, Sources

SOURCES = Sources()
LAYERS = {"mathematics": 0, "storage": 1, "tables": 2, "figures": 3, "audit": 3, "latex": 3}


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_go_one_way(layer):
    modules = [name for name, x in SOURCES.modules.items() if x.is_relative_to(PACKAGE / layer)]
    reached = {path.relative_to(PACKAGE).parts[0] for path in SOURCES.closure(*modules)}
    assert layer in reached
    assert [x for x in reached if not x.endswith(".py") and LAYERS.get(x, 9) > LAYERS[layer]] == []


def test_the_library_loads_nothing_heavy():
    code = "from spectral_pi import *; import sys; tune(IPDT(), 0.1); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "numpy" in loaded
    assert not loaded & {
        "matplotlib",
        "pandas",
        "snakemake",
        "pyarrow",
        "pydantic",
        "control",
        "mpmath",
    }


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("module", ["figures.compare_pade", "audit.judgement", "tables.identities"])
def test_the_fingerprint_covers_all_that_python_loads(module):
    code = (
        f"import sys, spectral_pi.{module}\n"
        "for name, m in sys.modules.items(): name.startswith('spectral_pi') and print(m.__file__)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    assert set(loaded) == {
        str(x) for x in SOURCES.closure(f"spectral_pi.{module}") if x.suffix == ".py"
    }


@pytest.mark.slow
def test_every_imported_library_is_declared():
    project = tomllib.loads((PACKAGE.parents[1] / "pyproject.toml").read_text())["project"]
    declared = {re.match(r"[\w-]+", line)[0] for line in project["dependencies"]}
    imported = set()
    for path in PACKAGE.parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                imported.add((getattr(node, "module", None) or node.names[0].name).split(".")[0])
    homes, foreign = packages_distributions(), imported - {PACKAGE.name, *sys.stdlib_module_names}
    assert {homes[name][0].lower().replace("_", "-") for name in foreign} <= declared


def test_every_style_and_template_belongs_to_some_module():
    unused = SOURCES.files - SOURCES.closure(*SOURCES.modules)
    others = ("py.typed", "released/README.md", "released/pipeline/rule_for.smk")
    assert unused == {PACKAGE / name for name in others}
