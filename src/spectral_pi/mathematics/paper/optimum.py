"""The gains that minimise the spectral abscissa: the paper's search, and the triple pole."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from spectral_pi.mathematics.arrays import Real
from spectral_pi.mathematics.paper.semidiscrete import SemiDiscrete
from spectral_pi.mathematics.paper.two_step import two_step
from spectral_pi.mathematics.plant import NORMALISED, Tuning
from spectral_pi.mathematics.roots.characteristic import EXACT
from spectral_pi.mathematics.roots.multiple import meeting_point
from spectral_pi.mathematics.roots.spectrum import spectral_abscissa

Bounds = tuple[tuple[float, float], tuple[float, float]]
STABLE_BOX: Bounds = ((0.0, 1.6), (0.0, 0.6))
# The valley narrows to a cusp at the optimum. Full recombination lets the population turn into it,
# and the tight tolerance keeps the search from stopping on the way.
TIGHT = {"recombination": 1.0, "popsize": 30, "maxiter": 2000}
TIGHT_TOLERANCE, SCIPY_TOLERANCE = 1e-5, 1e-2


@dataclass(frozen=True)
class Search(Tuning):
    """Where differential evolution stopped, and how many gain pairs it tried."""

    evaluations: int


def closed_form() -> Tuning:
    """Return Δ = Δ′ = Δ″ = 0 solved by hand. It is a check on `quick_optimum` and the search."""
    s = math.sqrt(2) - 2
    return Tuning(2 * (math.sqrt(2) - 1) * math.exp(s), 2 * (5 * math.sqrt(2) - 7) * math.exp(s), s)


def stops(
    seed: int,
    bounds: Bounds,
    tolerances: Sequence[float],
    model: SemiDiscrete | None = None,
    **options: float,
) -> list[Search]:
    """Return where one run of differential evolution stops at each tolerance, the loosest first.

    It finds J by the model's two-step route, or else directly, which is a tenth of the work.
    """
    from scipy.optimize import differential_evolution

    found: list[Search] = []

    def cost(gains: Real) -> Real:
        kp, ki = gains
        return two_step(model, kp, ki).abscissa if model else spectral_abscissa(NORMALISED, kp, ki)

    def stop(best: Any) -> Search:
        kp, ki = best.x.tolist()
        return Search(kp, ki, float(best.fun), len(best.population) * (best.nit + 1))

    def record(intermediate_result: Any) -> None:  # SciPy looks for this argument's name
        costs = intermediate_result.population_energies
        # This is SciPy's own rule for stopping.
        met = sum(costs.std() <= tolerance * abs(costs.mean()) for tolerance in tolerances)
        found.extend([stop(intermediate_result)] * (met - len(found)))

    last = differential_evolution(
        cost,
        bounds,
        rng=seed,
        tol=min(tolerances),
        callback=record if len(tolerances) > 1 else None,
        vectorized=True,
        updating="deferred",
        polish=False,
        **options,
    )
    return found + [stop(last)] * (len(tolerances) - len(found))


def search(
    model: SemiDiscrete, seed: int, bounds: Bounds = STABLE_BOX, *, scipy_defaults: bool = False
) -> Search:
    """Solve Section IV's eq. (12), with our options or, for comparison, with SciPy's."""
    if scipy_defaults:
        return stops(seed, bounds, [SCIPY_TOLERANCE], model)[0]
    return stops(seed, bounds, [TIGHT_TOLERANCE], model, **TIGHT)[0]


def quick_optimum() -> Tuning:
    """Return the optimum with no search: the triple pole, as `roots.multiple` explains."""
    s, (kp, ki, _) = meeting_point(EXACT)
    return Tuning(kp, ki, s)


def polish(start: Tuning) -> Tuning:
    """Return the triple pole in place of a search's end, which must lie within 0.1 of it."""
    best = quick_optimum()
    if math.hypot(best.kp - start.kp, best.ki - start.ki) > 0.1:
        raise ArithmeticError(f"no triple dominant pole lies near {start}")
    return best
