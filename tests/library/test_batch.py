"""The batch's judge against independent values, and the whole path on a few of its processes."""

import control
import numpy as np
import pytest

from benchmarks.batch import OURS, trial
from benchmarks.batch_judge import Judge
from benchmarks.batch_processes import PROCESSES, process, step_test

BY_NAME = {each.name: each for each in PROCESSES}
INTEGRATOR = process("integrator", (1, 0), delay=1)


@pytest.mark.parametrize(
    ("plant", "bound", "least"),
    [(INTEGRATOR, 1.4, 25.85), (INTEGRATOR, 2, 8.077), (BY_NAME["P1 T=10"], 1.6, 0.9721)],
)
def test_the_best_pi_is_what_another_search_found(plant, bound, least):
    best = Judge(plant).best(bound)
    assert (best.iae, best.ms) == pytest.approx((least, bound), rel=1e-3)


def test_the_judge_agrees_with_python_control():
    plant, (kp, ki) = BY_NAME["P8 a=1.1"], (0.5, 0.3)
    G, C = control.tf(plant.numerator, plant.denominator), control.tf([kp, ki], [1, 0])
    t, y = control.step_response(control.feedback(G, C), np.linspace(0, 200, 8001))
    ms = 1 / control.stability_margins(G * C)[2]
    loop = Judge(plant).loop(kp, ki)
    assert (loop.iae, loop.ms) == pytest.approx((float(np.trapezoid(np.abs(y), t)), ms), rel=1e-3)


def test_the_judge_knows_an_unstable_loop():
    """With little integral action, the limits of K_P are π/2 and 8."""
    for plant, limit in ((INTEGRATOR, np.pi / 2), (BY_NAME["P4 n=3"], 8)):
        below, above = (Judge(plant).peak_sensitivity(limit * x, 1e-3) for x in (0.98, 1.02))
        assert below < above == np.inf
    assert Judge(INTEGRATOR).loop(0.05, 0.1).iae == np.inf


def test_a_step_test_is_its_process_and_the_stated_noise():
    t, u, y = step_test(BY_NAME["P2 T=2"], seed=0)
    since = np.maximum(t - t[np.argmax(u)] - 1, 0) / 2
    noise = y - 20 - 10 * (1 - (1 + since) * np.exp(-since))
    assert np.sqrt(np.mean(noise**2)) == pytest.approx(0.02, rel=0.1)
    assert len(BY_NAME) == 133


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("name", ["P1 T=10", "P2 T=4", "P4 n=5", "P6 L=0.3", "P8 a=0.5"])
def test_gains_from_a_step_test_are_near_the_best_on_the_true_process(name):
    found = trial(BY_NAME[name], seed=PROCESSES.index(BY_NAME[name]))
    assert found.ratio(OURS) <= 1.15
    assert found.loops[OURS].ms <= 1.85
