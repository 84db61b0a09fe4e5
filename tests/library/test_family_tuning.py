"""`tune` with a lag, PID, a bound and a box of plants; the rival rules; any type of number."""

import itertools
import math
from dataclasses import astuple
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import differential_evolution
from spectral_pi.mathematics.tuning.multiple_root import quadruple_root

import spectral_pi as sp
from spectral_pi.mathematics.plant import normalised_plant
from spectral_pi.mathematics.tuning import classical, rules

OVEN = sp.FOPDT(gain=-2.0, lag=120.0, delay=12.0)


def gains(design):
    return design.kp, design.ki, design.kd, design.derivative_filter


@pytest.mark.parametrize(
    ("a", "controller", "bound", "expected"),
    [
        (0.1, "pi", None, (-0.634903, 0.439992, 0.099363, 0)),
        (20, "pi", None, (-1.900495, 2.720654, 10.312907, 0)),
        (0, "pid", None, (-1.147562, 0.697528, 0.173908, 0.140193)),
        (1, "pid", None, (-1.566071, 0.610494, 0.519905, 0.086318)),
        (5, "pid", None, (-1.95995, 1.04721, 2.57731, 0.06582)),
        (0, "pi", 1.4, (-0.23467, 0.32762, 0.03333, 0)),
        (0, "pi", 1.6, (-0.39169, 0.42580, 0.06308, 0)),
        (0, "pid", 1.6, (-0.42404, 0.51742, 0.08512, 0.08849)),
    ],
)
def test_reference_optima(a, controller, bound, expected):
    best = sp.tune(normalised_plant(a), controller=controller, max_sensitivity=bound)
    assert best.abscissa == pytest.approx(expected[0], abs=6e-6)
    assert (best.kp, best.ki, best.kd) == pytest.approx(expected[1:], abs=5e-4)


@pytest.mark.parametrize("a", [1e-4, 1, 100])
def test_the_pi_optimum_is_the_triple_root(a):
    best = sp.tune(sp.FOPDT(3, 2 / a, 2))
    assert 2 * best.abscissa == pytest.approx(math.sqrt(2 + a * a / 4) - 2 - a / 2, abs=1e-12)


def test_the_quadruple_root_without_a_filter_and_where_it_does_not_lead():
    ideal = quadruple_root(sp.IPDT(), 1e-6)
    expected = (math.sqrt(3) - 3, 0.783612, 0.209968, 0.206005)
    assert (ideal.root, ideal.kp, ideal.ki, ideal.kd) == pytest.approx(expected, abs=3e-6)
    trap = quadruple_root(normalised_plant(5))
    assert (round(trap.root, 3), round(trap.abscissa, 3)) == (-2.259, -1.868)


def test_pid_with_a_slow_filter_falls_back_on_pi():
    best = sp.tune(OVEN, controller="pid", max_sensitivity=1.4, derivative_filter=1200)
    assert best == sp.tune(OVEN, max_sensitivity=1.4)


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("bound", [1.00001, 1.05, 1.5, 50])
@pytest.mark.parametrize(("plant", "controller"), [(OVEN, "pid"), (sp.FOPDT(4, 0.03, 3), "pi")])
def test_the_bound_is_truly_met(plant, controller, bound):
    best = sp.tune(plant, controller=controller, max_sensitivity=bound)
    s = 1j * np.geomspace(1e-7, 300, 200_000) / plant.delay
    law = best.kp + best.ki / s + best.kd * s / (0.1 * plant.delay * s + 1)
    peak = np.abs(1 / (1 + law * plant.gain * np.exp(-plant.delay * s) / (plant.lag * s + 1))).max()
    assert peak <= sp.peak_sensitivity(plant, *gains(best)) + 1e-14 <= bound + 1e-14
    assert best.abscissa < 0
    assert peak - 1 > 0.999 * (bound - 1) or best == sp.tune(plant, controller=controller)


def test_the_worst_case_varies_each_of_three_and_keeps_the_filter():
    best = sp.tune(OVEN, 0.1, 0.2, 0.3, "pid", max_sensitivity=1.6)
    worst = sp.worst_case(OVEN, best.kp, best.ki, 0.1, 0.2, 0.3, best.kd)
    inside = np.random.default_rng(0).uniform(-1, 1, (40, 3))
    factors = 1 + np.array([*itertools.product((-1, 1), repeat=3), *inside]) * [0.1, 0.3, 0.2]
    named = worst.gain_factor, worst.lag_factor, worst.delay_factor
    found = [sp.spectral_abscissa(sp.FOPDT(*x * astuple(OVEN)[:3]), *gains(best)) for x in factors]
    assert best.derivative_filter == pytest.approx(1.2)
    assert best.abscissa == pytest.approx(worst.abscissa) == pytest.approx(max(found))
    there = sp.FOPDT(*np.multiply(named, astuple(OVEN)[:3]))
    assert sp.spectral_abscissa(there, *gains(best)) == pytest.approx(worst.abscissa)


@pytest.mark.parametrize(
    ("a", "time", "bound", "box"),
    [
        (0.1, 0.1, 1.6, (0.1, 0.1, 0.1)),
        (1e-4, 0.02, 1.2, (0, 0, 0)),
        (2, 0.4, None, (0.3, 0, 0.5)),
        (10, 0.1, None, (0, 0, 0)),
        (100, 0.1, 1.3, (0, 0.2, 0)),
    ],
)
@pytest.mark.slow
def test_scipys_global_search_does_no_better(a, time, bound, box):
    factors = set(itertools.product(*((1 - x, 1 + x) for x in box)))
    plants = [sp.FOPDT(k / a, lag / a, delay) for k, delay, lag in factors]
    s = 1j * np.append(np.geomspace(1e-3, 3, 500), np.arange(3, 60, 0.05))
    basis = np.array([s**0, 1 / s, s / (time * s + 1)]) * np.exp(-s) / (s + a)

    def cost(x):
        worst = np.max([sp.spectral_abscissa(plant, *x, time) for plant in plants], axis=0)
        excess = 1 / (bound or math.inf) - np.abs(1 + x.T @ basis).min(axis=1)
        return worst + 30 * np.maximum(excess, 0)

    limits = np.array([[-0.2, 1], [0, 1], [-0.3, 0.6]]) * [[1 + a / 2], [1 + a], [1 + a * time]]
    options = {"vectorized": True, "updating": "deferred", "polish": False, "recombination": 1}
    theirs = differential_evolution(cost, limits, rng=1, popsize=40, tol=1e-5, **options)
    ours = sp.tune(normalised_plant(a), *box, "pid", bound, time)
    # Its grid of frequencies lets it pass the bound by a little.
    assert ours.abscissa == pytest.approx(theirs.fun, abs=3e-4)


@pytest.mark.parametrize("controller", ["pi", "pid"])
@pytest.mark.parametrize("plant", [sp.IPDT(0.2, 7.4), OVEN])
def test_the_weight_is_the_largest_that_removes_the_overshoot(plant, controller):
    best = sp.tune(plant, controller=controller)
    plain, weighted, more = (
        sp.analyze(plant, *gains(best), b)
        for b in (None, best.setpoint_weight, best.setpoint_weight + 0.01)
    )
    assert weighted.overshoot == pytest.approx(best.weighted_overshoot)
    assert weighted.overshoot <= 1e-4 < more.overshoot < 0.2 < plain.overshoot
    assert (weighted.abscissa, weighted.load_iae) == (plain.abscissa, plain.load_iae)


def test_where_no_weight_removes_the_overshoot_it_is_the_least():
    plant = normalised_plant(5)
    best = sp.tune(plant, 0.1, 0.1, 0.1, "pid")
    others = [sp.analyze(plant, *gains(best), b).overshoot for b in np.linspace(0, 1, 11)]
    assert 1e-3 < best.weighted_overshoot <= min(others) + 1e-7


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_sensitivity": 1}, "always above 1"),
        ({"max_sensitivity": math.nan}, "always above 1"),
        ({"max_sensitivity": 1 + 1e-9}, "must be at least"),
        ({"controller": "pd"}, "controller must be one of"),
        ({"derivative_filter": 1}, "needs the controller 'pid'"),
        ({"controller": "pid", "derivative_filter": 0}, "must be positive"),
        ({"lag_uncertainty": 0.1}, "needs a plant with a lag"),
    ],
)
def test_what_cannot_be_tuned_gets_one_line(options, message):
    with pytest.raises(ValueError, match=message) as error:
        sp.tune(sp.IPDT(), **options)
    assert "\n" not in str(error.value)


def test_the_rules_have_their_published_forms():
    K, T, L = astuple(OVEN)[:3]
    standard = {
        ("simc", "pi"): (T / (2 * K * L), 8 * L, 0),
        ("amigo", "pi"): (
            0.15 / K + (0.35 - L * T / (L + T) ** 2) * T / (K * L),
            0.35 * L + 13 * L * T**2 / (T**2 + 12 * L * T + 7 * L**2),
            0,
        ),
        ("amigo", "pid"): (
            (0.2 + 0.45 * T / L) / K,
            (0.4 * L + 0.8 * T) / (L + 0.1 * T) * L,
            0.5 * L * T / (0.3 * L + T),
        ),
        ("lambda", "pi"): (T / (4 * K * L), T, 0),
        ("lambda", "pid"): ((T + L / 2) / (3.5 * K * L), T + L / 2, T * L / (2 * T + L)),
    }
    for (name, controller), expected in standard.items():
        found = rules.rivals(OVEN, controller)[name]
        assert (found.kc, found.ti, found.td) == pytest.approx(expected)
    pid, s = rules.simc(OVEN, "pid"), 0.3 + 0.2j
    series = T / (2 * K * L) * (1 + 1 / (8 * L * s)) * (1 + L * s / 3)
    assert pid.kp + pid.ki / s + pid.kd * s == pytest.approx(series)
    level = rules.lambda_tuning(sp.IPDT(2, 4), "pid", lambda_=5)
    assert (level.kc, level.ti, level.td) == pytest.approx((14 / (2 * 49), 14, (20 + 4) / 14))
    for rule in (rules.simc, rules.amigo):
        limit, long_lag = rule(sp.IPDT(2, 4), "pid"), rule(sp.FOPDT(2e9, 1e9, 4), "pid")
        assert gains(long_lag)[:3] == pytest.approx(gains(limit)[:3])


def test_the_ultimate_gain_of_a_lag_oscillates_with_the_ultimate_period():
    poles = sp.dominant_poles(OVEN, classical.ultimate_gain(OVEN), 0)
    assert poles.imag.max() == pytest.approx(2 * math.pi / classical.ultimate_period(OVEN))
    assert poles.real == pytest.approx(0, abs=1e-12)


def test_narrow_integers_do_not_wrap_around():
    assert sp.tune(sp.IPDT(np.int32(2), np.int32(60000))).ki == pytest.approx(1.09892e-11, 1e-5, 0)


def everything(number, whole):
    """Call the whole interface, with numbers that every type holds exactly."""
    kp, ki, kd, time, share = map(number, (0.375, 2**-9, 0.5, 8, 0.125))
    found = []
    for plant in (sp.IPDT(number(2**-6), whole(100)), sp.FOPDT(whole(3), whole(110), whole(100))):
        found += [
            astuple(plant),
            sp.spectral_abscissa(plant, [kp, kp], ki, kd, time),
            sp.dominant_poles(plant, kp, ki),
            astuple(sp.margins(plant, kp, ki)),
            astuple(sp.margins(plant, kp, ki, [kd], time)),
            sp.peak_sensitivity(plant, kp, ki, kd, time),
            astuple(sp.step_response(plant, kp, ki, [whole(120)], "tracking", kd, time, share)),
            astuple(sp.analyze(plant, kp, ki, kd, time, share)),
            astuple(sp.worst_case(plant, kp, ki, share, kd=kd)),
            astuple(classical.simc(plant, whole(100))),
            astuple(rules.lambda_tuning(plant, "pid", whole(100))),
        ]
    return [*found, astuple(sp.tune(plant, lag_uncertainty=share, max_sensitivity=number(1.5)))]


@pytest.mark.slow_after(2)
@pytest.mark.parametrize(
    ("number", "whole"),
    [
        (np.float16, np.int8),
        (np.float32, np.uint8),
        (np.longdouble, np.int32),
        (Fraction, Decimal),
        (Decimal, Fraction),
        (lambda x: np.array(x, np.float32), lambda x: np.array(x, np.int16)),
    ],
)
def test_any_real_number_type_gives_what_floats_give(number, whole):
    assert repr(everything(number, whole)) == repr(everything(float, float))


@pytest.mark.parametrize("value", ["2", 2j, None, [1, 2]])
def test_what_is_no_real_number_is_refused(value):
    with pytest.raises(TypeError, match="gain must be"):
        sp.IPDT(value)
