"""The tables that an edit to M leaves alone hold the same rows as those that it rebuilds."""

import numpy as np
import pytest

from spectral_pi.config.keys import DEFAULTS
from spectral_pi.storage.job import Job
from spectral_pi.storage.parquet import read_table
from spectral_pi.storage.table import Table
from spectral_pi.tables import (
    continuous_responses,
    continuous_tunings,
    optimum,
    step_responses,
    tunings,
)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(
    "edits",
    [
        {},
        {"model.M": 3, "optimiser.seed": 7, "simc.aggressive": 0.4},
        {"model.M": 200, "design.point": "published"},
    ],
)
def test_the_star_and_its_rivals_are_the_same_with_or_without_the_model(tmp_path, edits):
    settings = DEFAULTS | {"responses.samples_per_delay": 2} | edits

    def made(module, *inputs):
        path = tmp_path / f"{module.__name__.rpartition('.')[2]}.parquet"
        module.run(Job(settings, [tmp_path / f"{name}.parquet" for name in inputs], [path]))
        return read_table(path)

    rivals = Table.of(method=["iae", "itae"], alpha=0.5, kp=0.8, ki=0.2)
    Job({}, [], [tmp_path / "integral_optima.parquet"]).write(rivals)
    searched = made(optimum).row()
    designs = made(continuous_tunings)
    for part, whole in (
        (designs, made(tunings, "optimum", "integral_optima")),
        (made(continuous_responses, "continuous_tunings"), made(step_responses, "tunings")),
    ):
        np.testing.assert_equal(part, whole.take(~np.isin(whole["method"], rivals["method"])))
    if settings["design.point"] == "optimum":
        star = designs.row(method="proposed")
        assert all(star[name] == searched[name] for name in ("kp", "ki", "abscissa"))
