"""IAE and ITAE are whole integrals, on the model and on the exact loop."""

import math

import pytest

from spectral_pi.mathematics.paper.integral import (
    CRITERIA,
    exact_cost,
    exact_optimum,
    integral_cost,
    integral_optimum,
)
from spectral_pi.mathematics.paper.semidiscrete import SemiDiscrete
from spectral_pi.mathematics.plant import Gains

MODEL = SemiDiscrete(20)


@pytest.mark.parametrize("ki", [0.02, 0.005])
def test_a_load_response_of_one_sign_has_the_integrals_of_its_transform(ki):
    """Y(s) = 1/(s² e^s + K_P s + K_I), so ∫y = Y(0) and ∫t y = −Y′(0)."""
    gains = Gains(0.3, ki)
    assert exact_cost("iae", 0, gains) == pytest.approx(1 / ki, rel=2e-6)
    assert exact_cost("itae", 0, gains) == pytest.approx(0.3 / ki**2, rel=2e-6)
    assert integral_cost(MODEL, "iae", 0, gains, horizon=10) == pytest.approx(1 / ki, rel=2e-6)


@pytest.mark.parametrize("gains", [Gains(0.672, 0), Gains(0.672, 3e-10), Gains(2, 0.1)])
def test_a_response_that_never_dies_out_costs_infinitely_much(gains):
    assert [integral_cost(MODEL, name, 0.99, gains) for name in CRITERIA] == [math.inf] * 2


@pytest.mark.parametrize("horizon", [10, 33, 400])
def test_the_optimum_near_pure_tracking_does_not_depend_on_the_horizon(horizon):
    best = integral_optimum(MODEL, "iae", 0.99, horizon)
    assert (best.kp, best.ki) == pytest.approx((0.77982, 0.11783), abs=1e-5)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(
    ("criterion", "expected"), [("iae", (0.8291, 0.2013)), ("itae", (0.7528, 0.1917))]
)
def test_a_fine_models_optimum_is_the_exact_loops(criterion, expected):
    exact = exact_optimum(criterion, 0.5, Gains(0.8, 0.2))
    assert (exact.kp, exact.ki) == pytest.approx(expected, abs=5e-5)
    fine = integral_optimum(SemiDiscrete(500), criterion, 0.5, horizon=60)
    assert (fine.kp, fine.ki) == pytest.approx((exact.kp, exact.ki), abs=1e-4)
