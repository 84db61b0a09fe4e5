"""The cross-check agrees with a build, and notices an error in any table that it reads."""

import ast
import json
import shutil
from pathlib import Path

import numpy as np
import pyarrow
import pyarrow.parquet
import pytest

from spectral_pi.figures.catalogue.paper import PAPER
from workflow.scripts import crosscheck

MARGINS = "pm_deg gm w_gc w_pc"
CURVES = "magnitude_db phase_deg printed_magnitude_db printed_phase_deg"
MODELS = "first_order second_order pade2 pade3"
# A table, the columns that are made 1% larger, and the quantities that must then differ.
PLANTED = [
    ("spectrum", "abscissa", ["abscissa"]),
    ("valley", "ki", ["ki", "abscissa"]),
    ("valley_samples", "abscissa", ["abscissa"]),
    ("boundary", "ki", ["abscissa"]),
    ("continuous_tunings", f"abscissa {MARGINS}", ["abscissa", *MARGINS.split()]),
    ("tunings", "ki", ["optimal gains", "ziegler_nichols gains", "iae cost", "itae cost"]),
    ("integral_optima", "kp", ["iae cost", "itae cost", "valley_ki"]),
    ("continuous_responses", "y", ["y and u"]),
    ("step_responses", "u", ["y and u"]),
    ("simc", "ki", ["gains"]),
    ("bode", CURVES, CURVES.split()),
    ("contours", "kp", ["pm_deg", "gm"]),
    ("model_error", MODELS, MODELS.split()),
    ("poles", "re", ["exact", "semi_discrete", "pade2", "pade3"]),
    ("characteristic", "log10_abs", ["|Δ|"]),
]


@pytest.fixture
def results(built, tmp_path):
    for name in crosscheck.CHECKS:
        shutil.copy(built / f"results/{name}.parquet", tmp_path)
    return tmp_path


def edit(results, name, change=lambda table: table, settings=None):
    path = results / f"{name}.parquet"
    stored = pyarrow.parquet.read_table(path)
    merged = json.loads(stored.schema.metadata[b"spectral_pi.settings"]) | (settings or {})
    table = pyarrow.Table.from_pandas(change(stored.to_pandas()), preserve_index=False)
    metadata = {"spectral_pi.settings": json.dumps(merged)}
    pyarrow.parquet.write_table(table.replace_schema_metadata(metadata), path)


def differing(results, name):
    found = crosscheck.compare(results, name)
    return set(found.quantity[found.difference > found.tolerance])


def test_a_build_agrees_in_every_figure_and_table(built, capsys, monkeypatch):
    monkeypatch.chdir(built.root)
    assert crosscheck.main([]) == 0
    _, *rows = capsys.readouterr().out.splitlines()
    assert len(rows) == 16
    assert all(" agrees " in row for row in rows)


@pytest.mark.slow_after(3)
@pytest.mark.parametrize(("name", "columns", "quantities"), PLANTED, ids=[x[0] for x in PLANTED])
def test_an_error_of_one_percent_is_noticed(results, name, columns, quantities):
    edit(results, name, lambda table: table.assign(**1.01 * table[columns.split()]))
    assert differing(results, name) >= set(quantities)


def test_a_missing_pole_and_a_nan_are_noticed(results):
    edit(results, "poles", lambda table: table[table["rank"] != 4])
    assert "number of exact poles" in differing(results, "poles")
    edit(results, "simc", lambda table: table.assign(ki=table.ki.where(table.index != 7, np.nan)))
    assert differing(results, "simc") == {"gains"}


def test_a_difference_fails_its_own_figure_and_a_skip_is_named(results, capsys, monkeypatch):
    shown = {"Fig. 5": "simc", "Fig. 6": "integral_optima", "Fig. 9": "bode"}
    monkeypatch.setattr(crosscheck, "SHOWN_IN", shown)
    monkeypatch.setattr(crosscheck, "CHECKS", {x: crosscheck.CHECKS[x] for x in shown.values()})
    edit(results, "simc", lambda table: table.assign(kp=1.01 * table.kp))
    edit(results, "integral_optima", settings={"model.M": 2000})
    assert crosscheck.main([str(results)]) == 1
    _, first, second, third, *notes = capsys.readouterr().out.splitlines()
    assert ("DIFFERS" in first, "in part" in second, "agrees" in third) == (True, True, True)
    assert notes == [
        "Differs in simc: gains, by 1.0e-02",
        "Skipped in integral_optima: IAE and ITAE (M = 2000 is above 200)",
    ]


def test_an_unbuilt_folder_is_refused(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        crosscheck.main([str(tmp_path)])
    assert "has no spectrum.parquet" in capsys.readouterr().err


def test_it_checks_the_tables_that_each_figure_reads():
    for number, entry in enumerate(PAPER, 1):
        assert set(crosscheck.SHOWN_IN[f"Fig. {number}"].split()) == set(entry.tables)
    shown = set(" ".join(crosscheck.SHOWN_IN.values()).split())
    assert shown == set(crosscheck.CHECKS) == {name for name, _, _ in PLANTED}


def test_it_imports_nothing_of_the_library():
    nodes = list(ast.walk(ast.parse(Path(crosscheck.__file__).read_bytes())))
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    modules += [x.name for node in nodes if isinstance(node, ast.Import) for x in node.names]
    assert "numpy" in modules
    assert not any(name.startswith("spectral_pi") for name in modules)
