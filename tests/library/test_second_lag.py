"""A second lag, against mpmath, a contour integral, a dense locus and Laplace transforms."""

import math
from dataclasses import replace
from functools import partial

import mpmath as mp
import numpy as np
import pytest
from spectral_pi.mathematics.tuning.multiple_root import quadruple_root, triple_root

import spectral_pi as sp
from spectral_pi.mathematics.plant import normalised_plant
from spectral_pi.mathematics.roots.polynomials import positive_quartic_roots
from spectral_pi.mathematics.tuning import classical, rules

OVEN = sp.FOPDT(gain=-2.0, lag=120.0, delay=12.0, second_lag=30.0)


def random_loops(seed, count):
    """Yield a normalised plant and K_P, K_I, K_D and T_F, stable or not, some of the wrong sign."""
    random = np.random.default_rng(seed)
    for _ in range(count):
        a, second = random.choice([0, 1e-3, 0.1, 1, 100]), 10 ** random.uniform(-4, 4)
        second = 1 / a if a and random.random() < 0.2 else second
        w = 10 ** random.uniform(-0.5 * math.log10(1 + second) - 1, 0)
        size = abs((1j * w + a) * (1j * w * second + 1))
        signs = random.choice([1, 1, 1, 1, 1, -1], 3) * [1, 1, random.random() < 0.6]
        gains = signs * size * 10 ** random.uniform(-1.5, 0.1, 3) * [1, w, 1 / w]
        yield replace(normalised_plant(a), second_lag=second), *gains, 10 ** random.uniform(-2, 0.5)


def open_loop(s, plant, kp, ki, kd, time, exp=np.exp):
    below = (s + plant.pole) * (plant.second_lag * s + 1)
    return (kp + ki / s + kd * s / (time * s + 1)) * exp(-s) / below


def test_the_quartics_positive_roots_keep_their_digits_at_any_spread():
    random = np.random.default_rng(0)
    roots = 10 ** random.uniform(-15, 15, (400, 4)) * random.choice([1, 1, -1], (400, 4))
    roots[:, 0] = -np.abs(roots).sum(axis=1)
    roots = roots.astype(complex)
    roots[::3, 1] *= np.exp(1j)
    roots[::3, 2] = roots[::3, 1].conj()
    roots[::7, 3] = 0
    with np.errstate(all="ignore"):
        found = positive_quartic_roots(*np.array([np.poly(x).real[1:] for x in roots]).T)
    expected = np.sort(np.where(roots.imag == 0, np.maximum(roots.real, 0), 0))[:, 1:]
    np.testing.assert_allclose(found.T, expected, rtol=1e-9)


def test_the_poles_are_roots_and_none_is_missed(seed=0, count=40):
    w = np.concatenate([[0], np.geomspace(1e-9, 1, 6000), np.arange(1.001, 1000, 0.03)])
    checked = 0
    for plant, *gains in random_loops(seed, count):
        poles = sp.dominant_poles(plant, *gains)
        assert sp.spectral_abscissa(plant, *gains) == pytest.approx(poles[0].real, abs=1e-9)
        opens = np.array([0, -plant.pole, -1 / plant.second_lag, -1 / gains[3]])
        opens = opens[: 4 if gains[2] else 3]

        def whole(s, exp=np.exp, loop=(plant, *gains), opens=opens):
            return (1 + open_loop(s, *loop, exp)) * math.prod(s - x for x in opens)

        with mp.workdps(40):
            for pole in map(complex, poles):
                value, slope = mp.diffs(partial(whole, exp=mp.exp), mp.mpc(pole), 1)
                assert abs(value / slope) < 1e-9  # Newton's step
        for line in poles.real[[0, 2]] + 0.05 * np.abs(poles.real[[0, 2]]):
            s = line + 1j * w
            closing = 1 + open_loop(s[-1], plant, *gains)
            if abs(closing - 1) < 1 and (abs(poles.real - line) > 0.004 * abs(poles)).all():
                turn = np.diff(np.unwrap(np.angle(whole(s)))).sum() - np.angle(closing)
                right = (np.angle(s[-1] - opens).sum() - turn) / np.pi
                assert right == pytest.approx((poles.real > line).sum(), abs=1e-6)
                checked += 1
    assert checked > count


def test_margins_and_the_peak_match_a_dense_locus(seed=1, count=60):
    w, stable = np.append(np.geomspace(1e-7, 2, 30_000), np.arange(2.002, 60, 0.002)), 0
    for plant, *gains in random_loops(seed, count):
        ms, m = sp.peak_sensitivity(plant, *gains), sp.margins(plant, *gains)
        assert math.isnan(ms) == (sp.spectral_abscissa(plant, *gains) > 0)
        if ms < 10:
            locus, stable = open_loop(1j * w, plant, *gains), stable + 1
            assert ms == pytest.approx(max(1, (1 / np.abs(1 + locus)).max()), rel=1e-3)
            behind = locus[1:][(np.diff(np.sign(locus.imag)) != 0) & (locus.real[1:] < 0)]
            on_circle = locus[1:][np.diff(np.abs(locus) > 1)]
            assert abs(np.log(m.gm)) == pytest.approx(abs(np.log(abs(behind))).min(), abs=5e-3)
            assert abs(m.pm_deg) == pytest.approx(abs(np.angle(-on_circle, True)).min(), abs=0.2)
    assert stable > count / 4


@pytest.mark.parametrize("kd", [0, 0.3])
@pytest.mark.parametrize(("a", "second"), [(0, 2), (0.5, 2), (5, 30), (1, 1e-3)])
def test_responses_match_inverse_laplace_transforms(a, second, kd):
    loop, t = (replace(normalised_plant(a), second_lag=second), 0.3, 0.02, kd, 0.1), 3.6

    def echoes(factor):
        """Invert factor/(s (1 + loop)) as a series in the delay, which ends within the time t."""

        def term(s, n):
            return factor(s) * (-open_loop(s, *loop, lambda _: 1)) ** n / s

        return float(sum(mp.invertlaplace(lambda s, n=n: term(s, n), t - n) for n in range(4)))

    tracking = sp.step_response(*loop[:3], [t], "tracking", *loop[3:])
    u = echoes(lambda s: 0.3 + 0.02 / s + kd * s / (0.1 * s + 1))
    assert (tracking.y[0], tracking.u[0]) == pytest.approx((1 - echoes(lambda _: 1), u), abs=1e-9)
    load = sp.step_response(*loop[:3], [t + 1], "disturbance", *loop[3:])
    assert load.y[0] == pytest.approx(echoes(lambda s: 1 / (s + a) / (second * s + 1)), abs=1e-9)


def test_a_slow_loop_has_the_figures_of_the_same_loop_without_its_delay():
    # 1/(T s + 1)² under K_P = 1 and T_I = T closes as 1/(x² + x + 1), where x = T s.
    found, x = sp.analyze(sp.FOPDT(1, 1e5, 1, 1e5), 1, 1e-5), np.linspace(0, 20, 20_001)
    u = 1 + np.exp(-x / 2) * np.sin(x * 0.75**0.5) / 0.75**0.5
    expected = math.exp(-math.pi / 3**0.5), -0.5e-5, u.max()
    assert (found.overshoot, found.abscissa, found.u_peak) == pytest.approx(expected, rel=1e-4)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("objective", ["decay", "load"])
@pytest.mark.parametrize("controller", ["pi", "pid"])
def test_the_order_of_the_lags_does_not_matter_and_a_tiny_one_hardly(controller, objective):
    def tuned(plant):
        best = sp.tune(plant, controller=controller, objective=objective)
        return best.kp, best.ki, best.kd

    assert tuned(OVEN) == pytest.approx(tuned(sp.FOPDT(-2, 30, 12, 120)), rel=5e-3)
    assert tuned(sp.IPDT(2, 3, 3e-6)) == pytest.approx(tuned(sp.IPDT(2, 3)), rel=5e-3)


def test_the_multiple_roots_lead_and_a_long_lag_has_the_closed_form():
    assert (triple_root(OVEN).is_rightmost, quadruple_root(OVEN).is_rightmost) == (True, True)
    # With no delay, s² (T₂ s + 1) + K_P s + K_I has a triple root at −1/(3 T₂).
    best = sp.tune(sp.IPDT(1, 1e-5, 1))
    assert (best.abscissa, best.kp, best.ki) == pytest.approx((-1 / 3, 1 / 3, 1 / 27), rel=1e-4)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("objective", ["decay", "load"])
@pytest.mark.parametrize("bound", [1.001, 1.03])
def test_a_tight_bound_gets_gains_as_good_as_with_both_lags_in_one(objective, bound):
    options = {"controller": "pid", "max_sensitivity": bound, "objective": objective}
    two, one = (sp.tune(sp.FOPDT(1, lag, 1, 0.1 - lag), **options) for lag in (0.099, 0.1))
    assert (two.ki, two.kd) == pytest.approx((one.ki, one.kd), rel=0.05)
    assert two.worst_ms <= bound


def test_the_search_does_not_collapse_onto_a_plane_of_gains():
    plant = sp.FOPDT(1, 0.022653456236560673, 1, 4.172734635233048)
    options = {"max_sensitivity": 1.0265025631110485, "derivative_filter": 0.06438200296509217}
    # Ten seeds of a search that ranks every generation agree on this value.
    assert sp.tune(plant, controller="pid", **options).abscissa == pytest.approx(-0.0466221, 3e-6)


def test_the_worst_case_leaves_the_second_lag_alone():
    best = sp.tune(OVEN, 0.1, 0.2, 0.3)
    worst = sp.worst_case(OVEN, best.kp, best.ki, 0.1, 0.2, 0.3)
    there = sp.FOPDT(-2 * worst.gain_factor, 120 * worst.lag_factor, 12 * worst.delay_factor, 30)
    assert best.abscissa == pytest.approx(sp.spectral_abscissa(there, best.kp, best.ki))


def test_the_rules_take_the_second_lag_as_skogestad_does():
    assert rules.rivals(OVEN) == rules.rivals(sp.FOPDT(-2, 135, 27))
    assert rules.simc(sp.IPDT(2, 4, 6)) == rules.simc(sp.IPDT(2, 7))
    pid, s = rules.simc(OVEN, "pid"), 0.3 + 0.2j
    series = 120 / (-2 * 24) * (1 + 1 / (96 * s)) * (1 + 30 * s)
    assert pid.kp + pid.ki / s + pid.kd * s == pytest.approx(series)
    pole = sp.dominant_poles(OVEN, classical.ultimate_gain(OVEN), 0)
    assert pole.imag.max() == pytest.approx(2 * math.pi / classical.ultimate_period(OVEN))
    assert pole.real == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("value", [-1, math.nan, math.inf, 1e-9, 1e9])
def test_a_second_lag_out_of_range_is_refused(value):
    with pytest.raises(ValueError, match="second lag must be 0, or from"):
        sp.IPDT(second_lag=value)
