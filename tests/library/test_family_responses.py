"""Margins and step responses with a lag or a derivative, and of loops however slow."""

import math

import control
import mpmath as mp
import numpy as np
import pytest

import spectral_pi as sp
from spectral_pi.mathematics.analysis.frequency import bode
from spectral_pi.mathematics.analysis.weighting import best_weight
from spectral_pi.mathematics.plant import normalised_plant

OVEN = sp.FOPDT(gain=-2.0, lag=120.0, delay=12.0)
# a, K_P, K_I, K_D and T_F
STABLE = {
    "lag": (0.1, 0.44, 0.1, 0, 0.1),
    "pid": (1, 0.6, 0.5, 0.09, 0.1),
    "negative K_P": (1, -0.3, 0.2, 0, 0.1),
    "three gain crossovers": (0.1, 0.05, 0.005, 2.6, 2.0),
    "a lower gain margin": (0, 0.25, 0.34, 0.55, 0.05),
    "a hump far up": (100, 20, 30, 7, 0.1),
}


def open_loop(s, a, kp, ki, kd, time):
    return (kp + ki / s + kd * s / (time * s + 1)) * np.exp(-s) / (s + a)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("name", STABLE)
def test_margins_are_the_worst_that_control_finds(name):
    a, *gains = STABLE[name]
    w = np.append(np.geomspace(1e-3, 2, 1000), np.arange(2.02, 60, 0.04))
    data = control.frd(open_loop(1j * w, a, *gains), w)
    gm, pm, _, w_pc, w_gc, _ = control.stability_margins(data, returnall=True)
    i, j = np.argmin(np.abs(pm)), np.argmin(np.abs(np.log(gm)))
    found = sp.analyze(normalised_plant(a), *gains)
    assert found.stability == "stable"
    assert (len(pm) == 3) == (name == "three gain crossovers")
    assert (found.gm < 1) == (name == "a lower gain margin")
    expected = pm[i], w_gc[i], gm[j], w_pc[j], (np.radians(pm % 360) / w_gc).min()
    ours = found.pm_deg, found.w_gc, found.gm, found.w_pc, found.delay_margin
    assert ours == pytest.approx(expected, rel=1e-5)
    dense = np.geomspace(1e-3, 100, 400_000)
    assert found.ms == pytest.approx(np.abs(1 / (1 + open_loop(1j * dense, a, *gains))).max(), 1e-6)


@pytest.mark.parametrize("name", STABLE)
def test_the_margins_lead_to_the_boundary(name):
    a, kp, ki, kd, time = STABLE[name]
    m = sp.margins(normalised_plant(a), kp, ki, kd, time)
    longer = sp.FOPDT(1 / a, 1 / a, 1 + m.delay_margin) if a else sp.IPDT(1, 1 + m.delay_margin)
    assert sp.spectral_abscissa(longer, kp, ki, kd, time) == pytest.approx(0, abs=1e-10)
    stronger = m.gm * np.array([kp, ki, kd])
    assert sp.spectral_abscissa(normalised_plant(a), *stronger, time) == pytest.approx(0, abs=1e-10)


def test_stability_agrees_with_the_poles_and_arrays_with_scalars():
    random = np.random.default_rng(0)
    gains = random.uniform([-1, -0.2, -1], [2, 1, 2], (80, 3)) * (random.random((80, 3)) < 0.9)
    for plant in (sp.IPDT(), sp.FOPDT(1, 1, 1)):
        together, poles = (
            sp.margins(plant, *gains.T, 0.5),
            sp.spectral_abscissa(plant, *gains.T, 0.5),
        )
        for i in np.flatnonzero(gains[:, 1]):
            assert math.isnan(sp.peak_sensitivity(plant, *gains[i], 0.5)) == (poles[i] > 0)
            alone = sp.margins(plant, *gains[i], 0.5)
            np.testing.assert_allclose(
                [alone.gm, alone.pm_deg], [together.gm[i], together.pm_deg[i]]
            )
        assert not (together.pm_deg[poles > 0] > 0).any()


def test_bode_matches_the_loop():
    w, gains = np.geomspace(1e-4, 2, 4000), (-3.0, -0.06, -8.0)
    s, found = 1j * w, bode(OVEN, *gains[:2], w, gains[2])
    loop = (-3 - 0.06 / s - 8 * s / (1.2 * s + 1)) * -2 * np.exp(-12 * s) / (120 * s + 1)
    np.testing.assert_allclose(10 ** (found.magnitude_db / 20), np.abs(loop))
    np.testing.assert_allclose(found.phase_deg, np.degrees(np.unwrap(np.angle(loop))))


@pytest.mark.slow_after(2)
@pytest.mark.parametrize(
    "loop",
    [(100, 46, 6, 6, 0.1), (1, 0.5, 0.3, 0.9, 1e-6), (1e-4, 0.7, 0.2, 0, 1), (0, 30, 3, 2, 1)],
)
def test_stiff_and_unstable_responses_match_mpmath(loop):
    a, kp, ki, kd, time = loop

    def exact(t):
        """Sum the signal's passes round the loop, each a rational function with a delay."""

        def passes(n):
            return lambda s: -((-(kp + ki / s + kd * s / (time * s + 1)) / (s + a)) ** n) / s

        with mp.workdps(20):
            return float(sum(mp.invertlaplace(passes(n), t - n) for n in range(1, int(t) + 1)))

    t = [0.5, 1.003, 2.02, 6.6]
    found = sp.step_response(normalised_plant(a), kp, ki, t, kd=kd, derivative_filter=time)
    np.testing.assert_allclose(found.y, [exact(x) for x in t], rtol=1e-10, atol=1e-11)


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("weight", [None, 1.0, 0.3])
@pytest.mark.parametrize(("plant", "kd"), [(OVEN, -8.0), (OVEN, 0.0), (sp.IPDT(-1 / 60, 12), 0.0)])
def test_responses_and_their_figures_match_control(plant, kd, weight):
    kp, ki, t, s = -3.0, -0.09, np.linspace(0, 900, 4501), control.tf("s")
    rational = -2 / (120 * s + (plant is OVEN)) * control.tf(*control.pade(12, 10))
    feedback = kp + ki / s + kd * s / (1.2 * s + 1)
    forward = feedback if weight is None else weight * kp + ki / s
    load = control.feedback(control.ss(rational), control.ss(feedback))
    expected = {"tracking": load * control.ss(forward), "disturbance": load}
    for scenario, system in expected.items():
        y = control.step_response(system, t).outputs
        found = sp.step_response(plant, kp, ki, t, scenario, kd, setpoint_weight=weight)
        # The Padé approximant is poor while the response still has corners.
        np.testing.assert_allclose(found.y[t > 100], y[t > 100], atol=2e-5)
        at_rest = -1.0 if scenario == "disturbance" else -0.5 * (plant is OVEN)
        assert found.u[-1] == pytest.approx(at_rest, abs=1e-4)
        expected[scenario] = y
    figures = sp.analyze(plant, kp, ki, kd, setpoint_weight=weight)
    info = control.step_info(expected["tracking"], t, final_output=1.0)
    assert 100 * figures.overshoot == pytest.approx(info["Overshoot"], abs=0.05)
    assert figures.settling_time == pytest.approx(info["SettlingTime"], abs=0.21)
    area = np.trapezoid(np.abs(expected["disturbance"]), t)
    assert figures.load_iae == pytest.approx(area, rel=1e-3)


def test_the_controller_kicks_as_its_equation_says():
    start = [sp.step_response(OVEN, 3, 0.1, 0.0, kd=6, setpoint_weight=b).u for b in (None, 1, 0.5)]
    assert start == pytest.approx([3 + 6 / 1.2, 3, 1.5])


def test_a_slow_level_loop_has_its_overshoot_and_settling_time():
    loop = sp.analyze(sp.IPDT(0.01, 0.1), 1, 1 / 400)
    assert (round(100 * loop.overshoot, 1), round(loop.settling_time)) == (13.5, 1078)


@pytest.mark.parametrize("kp", [2.0**-20, 1e-9, 1e-14, 1e-70])
def test_a_critically_damped_loop_however_slow(kp):
    # The delay is negligible, so y − 1 = (x − 1) e^(−x), with x = K_P t/2.
    loop, x = sp.analyze(sp.IPDT(), kp, kp * kp / 4), 1 - float(mp.lambertw(-0.02 * mp.e, -1).real)
    expected = math.exp(-2), 2 * x / kp, 4 / kp**2
    assert (loop.overshoot, loop.settling_time, loop.load_iae) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("kp", [1e-9, 1e-20, 1e-40])
def test_a_lightly_damped_loop_however_slow(kp):
    loop, decay, w = sp.analyze(sp.IPDT(), kp, kp / 10), 0.45 * kp, math.sqrt(kp / 10)
    expected = math.exp(-math.pi * decay / w), math.log(50) / decay, 2 / (math.pi * w * decay)
    assert (loop.overshoot, loop.settling_time, loop.load_iae) == pytest.approx(expected, rel=1e-4)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(
    "loop", [(0, 2e-3, 1e-3, 0), (1, -0.99, 0.01, 0), (1e-3, 0.25, 2.5e-4, 0.1), (1, 2.2, 0.2, 0)]
)
def test_the_modes_continue_as_a_long_simulation_does(loop):
    plant, (kp, ki, kd) = normalised_plant(loop[0]), loop[1:]
    found = sp.analyze(plant, kp, ki, kd, setpoint_weight=0.5)
    t = np.linspace(0, 12 / found.decay_rate, 200_001)
    error = sp.step_response(plant, kp, ki, t, "tracking", kd, setpoint_weight=0.5).y - 1
    load = sp.step_response(plant, kp, ki, t, "disturbance", kd).y
    assert t[-1] > 1000
    assert found.overshoot == pytest.approx(max(error.max(), 0), abs=1e-4)
    assert found.settling_time == pytest.approx(t[np.abs(error) > 0.02][-1], abs=t[1])
    assert found.load_iae == pytest.approx(np.trapezoid(np.abs(load), t), rel=2e-4)


def test_an_offset_never_settles_and_an_unstable_loop_has_no_figures():
    proportional, unstable = sp.analyze(OVEN, -1, 0), sp.analyze(OVEN, 1, 0.01, 3)
    assert (proportional.stability, proportional.overshoot) == ("marginal", 0)
    assert np.isnan([proportional.settling_time, proportional.load_iae]).all()
    assert unstable.stability == "unstable"
    assert np.isnan([unstable.ms, unstable.overshoot, unstable.load_iae]).all()
    assert math.isnan(best_weight(OVEN, 1, 0.01).setpoint_weight)
