"""The load objective, the sign of K_D, the worst plant's M_s, and a sampled controller."""

import itertools
import math
from dataclasses import replace

import control
import numpy as np
import pytest
from scipy.optimize import differential_evolution

import spectral_pi as sp
from spectral_pi.mathematics.analysis.sampled import sampled_peak
from spectral_pi.mathematics.plant import normalised_plant

OVEN = sp.FOPDT(gain=2.0, lag=120.0, delay=12.0)
BOX = (0.2, 0.2, 0.2)


def gains(design):
    return design.kp, design.ki, design.kd, design.derivative_filter


def response(plant, s):
    below = plant.lag * s + 1 if isinstance(plant, sp.FOPDT) else s
    return plant.gain * np.exp(-plant.delay * s) / below / (plant.second_lag * s + 1)


def plants_in(plant, box, points):
    for k, delay, lag in itertools.product(*(np.linspace(1 - x, 1 + x, points) for x in box)):
        yield replace(plant, gain=k * plant.gain, delay=delay * plant.delay, lag=lag * plant.lag)


@pytest.mark.parametrize(
    ("plant", "bound", "expected", "least"),
    [
        (sp.IPDT(), 1.4, (0.301, 0.0406, 0), 25.85),
        (sp.IPDT(), None, (0.401, 0.0699, 0), 14.77),
        (sp.IPDT(), 2.0, (0.545, 0.1242, 0), 8.077),
        (sp.IPDT(), 1.6, (0.560, 0.1904, 0.228), 7.414),
        (sp.FOPDT(1, 10, 1), 1.6, (4.168, 1.057, 0), 0.9721),
        (sp.FOPDT(1, 10, 1), 1.6, (5.756, 2.504, 2.289), 0.5654),
        (sp.FOPDT(-1, 1, 1), 1.6, (-0.527, -0.501, 0), 1.997),
        (sp.FOPDT(-1, 1, 1), 1.6, (-0.751, -0.761, -0.254), 1.542),
    ],
)
def test_reference_optima(plant, bound, expected, least):
    controller = "pid" if expected[2] else "pi"
    best = sp.tune(plant, controller=controller, max_sensitivity=bound, objective="load")
    loop = sp.analyze(plant, *gains(best))
    assert loop.load_iae == pytest.approx(least, rel=5e-4)
    assert gains(best)[:3] == pytest.approx(expected, rel=0.02)
    assert (best.worst_ms, best.abscissa) == pytest.approx((loop.ms, loop.abscissa))
    assert loop.ms <= (bound or 1.6) + 1e-12


@pytest.mark.parametrize(
    ("plant", "controller", "bound", "box"),
    [
        (sp.FOPDT(1, 0.01, 1), "pid", 2.0, (0, 0, 0)),
        (sp.FOPDT(1, 1000, 1, 1000), "pi", 1.6, (0, 0, 0)),
        (sp.FOPDT(1, 0.3, 1, 100), "pid", 1.2, (0, 0, 0)),
        (sp.IPDT(1, 1, 100), "pid", 1.6, (0, 0, 0)),
        (sp.FOPDT(1, 10, 1, 2), "pi", 2.0, BOX),
    ],
)
@pytest.mark.slow
def test_scipys_global_search_finds_no_less_load_error(plant, controller, bound, box):
    s = 1j * np.append(np.geomspace(1e-5, 2, 700), np.arange(2.05, 40, 0.06))
    others = set(plants_in(plant, box, 2)) if any(box) else [plant]
    loci = np.array([response(each, s) for each in others])

    def law(x, s):
        """A controller from its crossover, and from each term's share of the loop there."""
        w = 10 ** x[0]
        size = 1 / abs(response(plant, 1j * w))
        kp, ki, kd = size * 10 ** x[1], size * w * 10 ** x[2], size / w * x[3]
        return (kp, ki, kd), kp + ki / s + kd * s / (0.1 * s + 1)

    def cost(x):
        (kp, ki, _), terms = law(x, s)
        if abs(np.unwrap(np.angle(1j * (1 + terms * loci[0])))[-1] - math.pi / 2) > 2:  # unstable
            return 200
        if (ms := 1 / np.abs(1 + terms * loci).min()) > bound:
            return 100 + math.log(ms)
        z = 2j * np.pi / 50 / max((1 + kp) / ki, 1) * np.maximum(np.arange(1025), 1e-9)
        y = np.fft.irfft(np.hanning(2049)[1024:] / (1 / response(plant, z) + law(x, z)[1]) / z)
        return math.log(np.abs(y).sum())

    limits = [(-4, 0.3), (-2, 0), (-2.5, 0), (0, controller == "pid")]
    options = {"popsize": 8, "tol": 0, "atol": 1e-3, "polish": False, "recombination": 0.95}
    theirs = law(differential_evolution(cost, limits, rng=1, **options).x, 1j)[0]
    kind = "worst_sensitivity" if any(box) else "max_sensitivity"
    ours = sp.tune(plant, *box, controller, objective="load", **{kind: bound})
    ratio = sp.analyze(plant, *gains(ours)).load_iae / sp.analyze(plant, *theirs).load_iae
    # Its grid of frequencies lets it pass the bound by a little.
    assert 0.98 < ratio < 1.002
    assert ours.worst_ms <= bound


@pytest.mark.parametrize("sign", [1, -1])
def test_a_derivative_that_would_oppose_the_gain_is_left_out(sign):
    plant = replace(OVEN, gain=2 * sign)
    pid = sp.tune(plant, controller="pid", max_sensitivity=1.6)
    assert pid == sp.tune(plant, max_sensitivity=1.6)


def test_a_derivative_that_is_all_but_zero_is_left_out():
    assert sp.tune(sp.FOPDT(1, 1e-4, 1, 1e-4), controller="pid").kd == 0
    assert sp.tune(sp.FOPDT(1, 0.01, 1), controller="pid").kd > 0  # it decays 0.07% faster


def test_a_filter_too_slow_to_help_with_a_load_gives_pi():
    pid = sp.tune(OVEN, controller="pid", derivative_filter=12e4, objective="load")
    assert pid == sp.tune(OVEN, objective="load")


def test_the_fastest_worst_decay_has_a_higher_worst_peak_than_the_nominal_design():
    nominal = sp.tune(OVEN)
    assert sp.tune(OVEN, *BOX).worst_ms == pytest.approx(3.24, abs=5e-3)
    worst = sp.worst_peak_sensitivity(OVEN, nominal.kp, nominal.ki, *BOX)
    assert worst == pytest.approx(2.52, abs=5e-3)
    assert math.isnan(sp.worst_peak_sensitivity(OVEN, 6, 0.1, *BOX))


@pytest.mark.parametrize(
    ("plant", "terms", "box"),
    [
        (OVEN, (2.2, 0.04, 0, None), (0.3, 0, 0)),
        (replace(OVEN, second_lag=30), (3, 0.05, 60, 1.2), (0.2, 0.3, 0.4)),
        (normalised_plant(100), (20, 30, 5, 0.1), (0.1, 0.02, 0.2)),
        # These are worst inside the box: at one gain, and at one lag.
        (normalised_plant(1e-3), (0.1, 0.02, 0, None), (0.7, 0, 0)),
        (sp.FOPDT(1, 30, 1, 30), (1, 0.06, 0, None), (0, 0, 0.9)),
    ],
)
def test_the_worst_peak_is_that_of_a_grid_of_plants(plant, terms, box):
    plants = set(plants_in(plant, box, 4 if all(box) else 15))
    on_grid = max(sp.peak_sensitivity(each, *terms) for each in plants)
    found = sp.worst_peak_sensitivity(plant, *terms[:2], *box, *terms[2:])
    assert on_grid - 1e-9 <= found <= 1.002 * on_grid


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("objective", ["decay", "load"])
@pytest.mark.parametrize(("plant", "controller"), [(OVEN, "pi"), (sp.FOPDT(-3, 1, 4), "pid")])
def test_the_worst_sensitivity_holds_over_the_box_and_is_used_up(plant, controller, objective):
    best = sp.tune(plant, *BOX, controller, objective=objective, worst_sensitivity=1.7)
    peaks = [sp.peak_sensitivity(each, *gains(best)) for each in plants_in(plant, BOX, 3)]
    assert 1.699 < max(peaks) <= best.worst_ms + 1e-9 <= 1.7


def test_a_box_so_wide_that_unstable_loops_keep_their_distance_from_the_critical_point():
    best = sp.tune(OVEN, lag_uncertainty=0.95, objective="load", worst_sensitivity=2)
    assert sp.peak_sensitivity(replace(OVEN, lag=6), best.kp, best.ki) == pytest.approx(2, 1e-4)


@pytest.mark.slow
def test_the_exchange_ends_where_the_quick_test_misses_a_crest():
    plant = sp.FOPDT(1, 0.12, 30, 0.12)
    best = sp.tune(plant, 0.9, 0, 0.2, "pid", derivative_filter=18, worst_sensitivity=1.4)
    assert 1.399 < best.worst_ms <= 1.4


def sampled_loop(plant, design, scan):
    """Return the exact loop at the scans, from python-control, for a whole number of them in L."""
    s, z = control.tf("s"), control.tf([1, 0], 1, scan)
    held = control.c2d(plant.gain / (plant.lag * s + 1) / (plant.second_lag * s + 1), scan, "zoh")
    law = design.kp + design.ki / s
    if design.kd:
        law += design.kd * s / (design.derivative_filter * s + 1)
    return control.c2d(law, scan, "tustin") * held / z ** round(plant.delay / scan)


def peak(loop):
    return (1 / np.abs(1 + loop(np.exp(1j * np.geomspace(1e-3, 3.1415, 4000))))).max()


@pytest.mark.parametrize(("scan", "expected"), [(6, 1.87), (12, 2.23)])
def test_a_scan_raises_the_peak_of_gains_that_ignore_it(scan, expected):
    best = sp.tune(OVEN, max_sensitivity=1.6)
    ms = sp.analyze(OVEN, best.kp, best.ki, sample_time=scan).ms
    assert ms == pytest.approx(expected, abs=6e-3)
    assert ms == pytest.approx(peak(sampled_loop(OVEN, best, scan)), rel=0.01)


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("controller", ["pi", "pid"])
@pytest.mark.parametrize("plant", [OVEN, sp.FOPDT(-1, 12, 12), sp.FOPDT(1, 40, 12, 40)])
def test_the_allowance_holds_up_to_half_a_delay(plant, controller):
    best = sp.tune(plant, controller=controller, objective="load", sample_time=6)
    loop, allowed = sampled_loop(plant, best, 6), sp.analyze(plant, *gains(best)[:3], sample_time=6)
    assert (allowed.ms, allowed.derivative_filter) == (pytest.approx(1.6), best.derivative_filter)
    assert peak(loop) == pytest.approx(1.6, rel=0.03)
    slowest = np.abs(control.feedback(loop).poles()).max()
    assert math.log(slowest) / 6 == pytest.approx(best.abscissa, rel=0.1)


@pytest.mark.parametrize(("lag", "scan", "is_rough"), [(10, 1, 0), (0.05, 1, 1), (0.3, 0.5, 1)])
def test_the_sampled_peak_is_exact_where_the_allowance_is_not(lag, scan, is_rough):
    plant = sp.FOPDT(2, lag, 1)
    best = sp.tune(plant, controller="pid", objective="load", sample_time=scan)
    exact = peak(sampled_loop(plant, best, scan))
    assert sampled_peak(plant, sp.Controller(*gains(best)), scan) == pytest.approx(exact, rel=0.02)
    assert (exact > 1.7) == is_rough


@pytest.mark.parametrize("kd", [15, 17, 18, 20])
def test_the_sampled_loop_is_refused_just_where_its_poles_leave_the_circle(kd):
    terms = sp.Controller(2.4, 0.073, kd, 1.0)
    assert sp.spectral_abscissa(replace(OVEN, delay=15), *gains(terms)) < 0
    if np.abs(control.feedback(sampled_loop(OVEN, terms, 6)).poles()).max() < 1:
        assert sp.analyze(OVEN, *gains(terms), sample_time=6).stability == "stable"
    else:
        with pytest.raises(ValueError, match="UNSTABLE at a sample time of 6"):
            sp.analyze(OVEN, *gains(terms), sample_time=6)


def test_gains_that_the_scan_would_make_unstable_are_not_given():
    with pytest.raises(ValueError, match="a longer derivative filter"):
        sp.tune(OVEN, controller="pid", derivative_filter=0.5, objective="load", sample_time=6)


@pytest.mark.filterwarnings("error")
def test_a_huge_bound_is_no_bound_and_a_tiny_scan_is_no_scan():
    assert sp.tune(OVEN, 0.1, max_sensitivity=1e300).abscissa == pytest.approx(
        sp.tune(OVEN, 0.1).abscissa, rel=1e-4
    )
    ms = sampled_peak(OVEN, sp.Controller(2.0, 0.04), 1e-300)
    assert ms == pytest.approx(sp.peak_sensitivity(OVEN, 2.0, 0.04))


def test_the_delays_uncertainty_does_not_stretch_the_hold():
    best = sp.tune(OVEN, delay_uncertainty=0.25, max_sensitivity=1.6, sample_time=8)
    longest = replace(OVEN, delay=1.25 * 12 + 4)
    assert best.worst_ms == pytest.approx(sp.peak_sensitivity(longest, best.kp, best.ki))


def test_what_the_valve_sees():
    # Under K_P alone, u is largest at once. K_I adds to it until y moves, one delay later.
    assert sp.analyze(sp.IPDT(-2, 3), -0.05, 0).u_peak == pytest.approx(0.05)
    pi, pid = sp.analyze(OVEN, 2, 0.04), sp.analyze(OVEN, 2, 0.04, 6, 1.5)
    assert (pi.u_peak, pi.noise_gain) == pytest.approx((2 + 0.04 * 12, 2))
    assert (pid.u_peak, pid.noise_gain) == pytest.approx((6, 6))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"objective": "iae"}, "objective must be one of"),
        ({"worst_sensitivity": 2}, "needs an uncertainty"),
        ({"worst_sensitivity": 1, "gain_uncertainty": 0.1}, "always above 1"),
        ({"sample_time": -1}, "sample time must be"),
        ({"objective": "load", "gain_uncertainty": 0.9, "delay_uncertainty": 0.9}, "unstable for"),
    ],
)
def test_what_cannot_be_tuned_is_refused_with_its_cause(options, message):
    with pytest.raises(ValueError, match=message):
        sp.tune(sp.IPDT(), **options)
