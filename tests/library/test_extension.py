"""The extension's tables against closed forms, high precision and values from another solver."""

import math
import re
from importlib import import_module
from pathlib import Path

import mpmath
import numpy as np
import pytest

import spectral_pi as sp
from spectral_pi.config.keys import DEFAULTS
from spectral_pi.config.resolve import resolve
from spectral_pi.errors import UserError
from spectral_pi.figures import catalogue
from spectral_pi.latex import extension_numbers
from spectral_pi.mathematics.analysis.lag_boundary import lag_boundary
from spectral_pi.mathematics.plant import normalised_plant
from spectral_pi.mathematics.tuning.quadruple_limit import quadruple_limit
from spectral_pi.storage.job import Job

SECTION = Path(__file__).parents[2] / "paper/supplement/extension.tex"
JOBS = {
    "carry_over": ["carry_over"],
    "lag_tunings": ["lag_tunings", "quadruple_limit"],
    "lag_map": ["lag_map", "lag_boundary", "lag_map_designs"],
    "bounded_tunings": ["bounded_tunings"],
}


def build(folder, edits):
    """Write every table and the macros, and return a job that reads them."""
    settings = DEFAULTS | {f"extension.{key}": value for key, value in edits.items()}
    for module, names in JOBS.items():
        outputs = [folder / f"{name}.parquet" for name in names]
        import_module(f"spectral_pi.tables.{module}").run(Job(settings, [], outputs))
    job = Job(settings, sorted(folder.glob("*.parquet")), [folder / "extension.tex"])
    extension_numbers.run(job)
    return job


def macros(job):
    return dict(re.findall(r"\\setval\{extension\.(.*?)\}\{(.*)\}", job.outputs[0].read_text()))


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    edits = {"ratios.min": 1.0, "ratios.max": 5.0, "ratios.points": 2, "map.points": 60}
    return build(tmp_path_factory.mktemp("lag"), edits | {"bounded.max_sensitivity": [2, 1.6, 1.4]})


@pytest.mark.slow
def test_the_papers_gains_slow_down_on_a_lag(job):
    table = job.read("carry_over")
    for ratio, expected in ((0.01, -0.381), (0.1, -0.215), (1, -0.059)):
        assert table.row(ratio=ratio)["abscissa"] == pytest.approx(expected, abs=5e-4)
    a, s = table["ratio"], table["abscissa"]
    assert (a[0], a[-1]) == (1e-4, 100)
    # The report says that the slow pole is real, and that the best PI is a triple pole.
    assert s * (s + a) * np.exp(s) + 0.461158792007 * s == pytest.approx(-0.079122339893, abs=1e-9)
    assert table["best_abscissa"] == pytest.approx(np.sqrt(2 + a * a / 4) - 2 - a / 2, abs=1e-10)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ratio", "controller", "method", "expected", "tolerance"),
    [
        (1, "pi", "spectral", {"abscissa": -1, "kp": 1 / math.e, "ki": 1 / math.e}, 1e-9),
        (1, "pi", "spectral", {"ms": 1.394, "load_iae": math.e}, 5e-4),
        (1, "pi", "simc", {"abscissa": -0.794, "ms": 1.59}, 1e-3),
        (1, "pid", "spectral", {"abscissa": -1.566071, "kp": 0.610494, "kd": 0.086318}, 1e-6),
        (5, "pid", "spectral", {"abscissa": -1.95995, "kp": 1.04721, "ki": 2.57731}, 1e-3),
        (5, "pid", "quadruple_root", {"abscissa": -1.868}, 5e-4),
    ],
)
def test_designs_along_the_ratio(job, ratio, controller, method, expected, tolerance):
    row = job.read("lag_tunings").row(ratio=ratio, controller=controller, method=method)
    assert {name: row[name] for name in expected} == pytest.approx(expected, abs=tolerance)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("controller", "bound", "abscissa"),
    [("pi", 1.4, -0.23467), ("pi", 1.6, -0.39169), ("pid", 1.6, -0.42404), ("pi", 2, -0.585786)],
)
def test_designs_under_a_bound(job, controller, bound, abscissa):
    row = job.read("bounded_tunings").row(controller=controller, max_sensitivity=bound)
    assert row["abscissa"] == pytest.approx(abscissa, abs=1e-4)
    assert row["ms"] <= bound


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("time", [0.01, 0.1, 0.3, 0.499, 0.5])
def test_the_limit_solves_its_equations_in_high_precision(time):
    def equations(a, root, w):
        def free(s):
            return s * (s + a) * (time * s + 1) * mpmath.exp(s)

        # The controller cancels three terms of the Taylor series, and the root the fourth.
        *cancelled, fourth = mpmath.taylor(free, root, 3)
        pair = free(root + 1j * w) - sum(c * (1j * w) ** k for k, c in enumerate(cancelled))
        return fourth, pair.real, pair.imag

    limit = quadruple_limit(time)
    found = limit.ratio, limit.root, limit.frequency
    with mpmath.workdps(30):
        assert found == pytest.approx([float(x) for x in mpmath.findroot(equations, found)], 1e-9)
    assert limit.frequency > 1


@pytest.mark.slow
def test_the_search_beats_the_quadruple_root_only_beyond_the_limit(job):
    limit, pid = job.read("quadruple_limit").row(), job.read("lag_tunings").where(controller="pid")
    best, textbook = (pid.where(method=x) for x in ("spectral", "quadruple_root"))
    assert best["ratio"] == pytest.approx([1, limit["ratio"], 5])
    assert list(best["abscissa"] < textbook["abscissa"] - 1e-3) == [False, False, True]


@pytest.mark.parametrize("ratio", [1e-4, 0.3, 7, 100])
def test_the_boundary_puts_the_rightmost_pole_on_the_axis(ratio):
    kp, ki = lag_boundary(ratio, 30)
    abscissa = sp.spectral_abscissa(normalised_plant(ratio), kp[1:-1], ki[1:-1])
    assert abscissa == pytest.approx(0, abs=1e-8)
    assert ki[[0, -1]] == pytest.approx(0, abs=1e-9)


@pytest.mark.slow
def test_the_map_is_stable_under_its_boundary_and_nowhere_beats_the_star(job):
    grid, edge = job.read("lag_map"), job.read("lag_boundary")
    headroom = np.interp(grid["kp"], edge["kp"], edge["ki"]) - grid["ki"]
    clear = np.abs(headroom) > 1e-3
    assert np.array_equal(grid["abscissa"][clear] < 0, headroom[clear] > 0)
    star = job.read("lag_map_designs").row(method="spectral")
    assert star["abscissa"] < grid["abscissa"].min() < 0.8 * star["abscissa"]


@pytest.mark.slow
def test_the_section_uses_its_macros_and_names_the_loss_on_the_load(job):
    values, used = macros(job), set(re.findall(r"\\val\{extension\.(.*?)\}", SECTION.read_text()))
    assert used == values.keys()
    assert r"SIMC with PI at $L/T$~=~1, whose error is 25\% smaller" in values["load"]
    assert values["rival_wins.abscissa"] == "none"


@pytest.mark.slow
@pytest.mark.parametrize(
    "edits",
    [
        {"derivative_filter": 0.5, "ratios.min": 1e-4, "ratios.max": 2e-4},
        {"derivative_filter": 0.01, "ratios.min": 99.0, "bounded.ratio": 100.0},
    ],
)
def test_the_ends_of_the_settings_give_every_figure_and_true_sentences(tmp_path, edits):
    few = {"ratios.points": 2, "map.points": 10, "bounded.max_sensitivity": [1.05, 10.0]}
    job = build(tmp_path, few | edits | {"map.ratio": edits["ratios.min"]})
    values = macros(job)
    assert "overtakes" in values["limit"]  # at T_F = 0.5, only from L/T = 81
    assert bool(values["load"]) == (values["rival_wins.load_iae"] != "none")
    assert "--" not in "".join(values.values())
    for entry in catalogue.EXTENSION:
        picture = tmp_path / f"{entry.name}.png"
        import_module(f"spectral_pi.figures.{entry.name}").run(
            Job(job.settings, job.inputs, [picture])
        )
        assert picture.stat().st_size > 10_000


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ratios: {min: 5, max: 5}", "min must be below max"),
        ("bounded: {ratio: 1e-9}", "must be 0, or"),
        ("bounded: {max_sensitivity: [1.0]}", "1.05"),
        ("derivative_filter: 0", "0.01"),
    ],
)
def test_a_setting_out_of_reach_is_refused(tmp_path, text, cause):
    (path := tmp_path / "config.yaml").write_text(f"extension:\n  {text}\n")
    with pytest.raises(UserError, match=cause):
        resolve([path])
