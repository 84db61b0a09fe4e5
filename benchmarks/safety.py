"""Are `fit`'s gains stable on the true plant, and no slower than they need be?"""

import math
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

import numpy as np

import spectral_pi as sp
from benchmarks.measure import Row
from benchmarks.step_tests import KINDS, step_test
from spectral_pi.errors import InputError

# The fit was developed on seeds under 401,000, so these are new to it.
SEEDS = range(500_000, 501_000)


@dataclass(frozen=True)
class Trial:
    """The true M_s, which is NaN after a refusal, and a clean test's load IAE against the ideal."""

    ms: float = math.nan
    is_cautious: bool = False
    load_ratio: float = math.nan
    is_readable: bool = True
    kind: str | None = None


def trial(seed: int) -> Trial:
    test = step_test(seed)
    about = test.is_readable, next((x for x in KINDS if x in test.oddities), None)
    try:
        safe = sp.fit(test.t, test.u, test.y, input_before=test.input_before).tune()
    except InputError:
        return Trial(math.nan, False, math.inf if test.is_clean else math.nan, *about)
    true, ratio = test.process, math.nan
    if test.is_clean:
        plant = (sp.IPDT if true.ramps else sp.FOPDT)(true.gain, *true.lags, true.delay)
        designs = safe.design, sp.tune(plant, max_sensitivity=1.6)
        ours, ideal = (sp.analyze(plant, each.kp, each.ki).load_iae for each in designs)
        ratio = ours / ideal if math.isfinite(ours) else math.inf
    ms = true.peak_sensitivity(safe.design.kp, safe.design.ki)
    return Trial(ms, safe.is_cautious, ratio, *about)


def safety() -> Iterator[Row]:
    with ProcessPoolExecutor() as pool:
        trials = list(pool.map(trial, SEEDS, chunksize=10))
    unstable = sum(each.ms == math.inf for each in trials)
    ratios = [each.load_ratio for each in trials if not math.isnan(each.load_ratio)]
    median, high = np.quantile(ratios, [0.5, 0.9], method="higher")
    what = f"`fit` on {len(trials):,} simulated step tests: gains unstable on the true plant"
    yield Row(what, f"{unstable}", "none", bool(unstable == 0))
    readable = [each for each in trials if each.is_readable]
    refused = float(np.mean([math.isnan(each.ms) for each in readable]))
    what = f"refused, of the {len(readable)} that an engineer could read"
    yield Row(what, f"{refused:.1%}", "≤ 5%", refused <= 0.05)
    for kind in (None, *KINDS):
        ms = np.array([each.ms for each in trials if each.kind == kind])
        above = int((ms > 2).sum())
        what = f"{kind or 'other'}, {len(ms)} tests: refused, above an M_s of 2, and the worst M_s"
        worst = "none" if np.isnan(ms).all() else f"{np.nanmax(ms):.2f}"
        measured = f"{np.isnan(ms).sum()}, {above}, {worst}"
        yield Row(what, measured) if kind else Row(what, measured, "≤ 3 above", above <= 3)
    yield Row("those tuned for a cautious plant", f"{np.mean([x.is_cautious for x in trials]):.1%}")
    yield Row(
        f"median load IAE on the {len(ratios)} clean tests, against tuning the true plant",
        f"{median:.3f}× (90th percentile {high:.2f}×)",
        "≤ 1.05×",
        bool(median <= 1.05),
    )
