"""The least squared error of a model, from a starting point.

The rate 1/T is searched as asinh(rate), which is logarithmic for a short lag and passes smoothly
to the integrator for a long one.
"""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from spectral_pi.mathematics.arrays import Real
from spectral_pi.mathematics.identification.models import Candidate, LeastSquares, Shape, regress
from spectral_pi.mathematics.identification.record import Record
from spectral_pi.retired import keep_retired_names

# A lag is kept between this share of a sample and this many lengths of the record.
SHORTEST_LAG, LONGEST_LAG = 0.02, 1e7
SAMPLE_ROWS = 2000
MAX_STEPS = 40


def by_error(candidates: Iterable[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda each: each.error)


def _bounds(
    objective: LeastSquares, shape: Shape, delays: tuple[float, float]
) -> tuple[Real, Real]:
    shortest = SHORTEST_LAG * objective.record.spacing
    lower = delays[0], 1 / LONGEST_LAG, shortest, 0.0
    # With a longer second lag, an integrator is a double one, and can mimic any bend.
    longest = max(objective.record.observed / 2, shortest)
    # An unlogged step was made before the log began, or else shows before the input moves.
    latest = max(shape.delay, objective.held.first_move)
    upper = delays[1], math.asinh(1 / shortest), longest, latest
    return np.array(lower), np.array(upper)


def descend(
    objective: LeastSquares,
    shape: Shape,
    delays: tuple[float, float] = (0.0, 1.0),
    tolerance: float = 1e-5,
    fixed: int | None = None,
) -> Candidate:
    """Return the local minimum of the same sign, with a delay in that range and any number `fixed`.

    This is Levenberg and Marquardt's method, with the sizes projected out and a number that
    presses on its bound held there. A fit makes dozens of descents on a few hundred rows, where
    SciPy's bounded solvers spend several times the model's own cost.
    """
    free = [k for k in objective.form.free if k != fixed]
    lower, upper = (each[free] for each in _bounds(objective, shape, delays))
    whole = np.array(shape._replace(rate=math.asinh(shape.rate)))

    def visit(point: Real) -> tuple[Candidate, Real, Real]:
        whole[free] = point
        delay, stretched, second_lag, arrival = whole.tolist()
        there = Shape(delay, math.sinh(stretched), second_lag, arrival)
        found, columns, derivatives = objective.linearised(there)
        derivatives[1] *= math.cosh(stretched)
        jacobian = derivatives[free] - regress(columns, derivatives[free]) @ columns
        return found, jacobian @ found.residual, jacobian @ jacobian.T

    point, damping = np.clip(whole[free], lower, upper), 1e-4
    best, downhill, curvature = visit(point)
    for _ in range(MAX_STEPS):
        moves = np.where(downhill > 0, point < upper, point > lower)
        damped = curvature * np.outer(moves, moves) + np.diag(
            damping * curvature.diagonal() + 1e-40
        )
        step = np.linalg.solve(damped, downhill * moves)
        if step @ downhill <= tolerance * best.error + 1e-24:
            break
        if 1 in free:  # a lag changes by a factor of e at most
            step /= max(1.0, abs(step[1]))
        trial = np.clip(point + step, lower, upper)
        found, *local = visit(trial)
        if found.error < best.error and found.sign == best.sign:
            point, best, (downhill, curvature) = trial, found, local
            damping = max(damping / 5, 1e-10)  # with none, the equations can be singular
        else:
            damping = max(10 * damping, 1e-4)
    delay, rate, second_lag, arrival = best.shape
    if rate * second_lag > 1:  # the longer lag is called the first
        return objective.at(Shape(delay, 1 / second_lag, 1 / rate, arrival))
    return best


def subsampled(record: Record) -> Record:
    """Return a long record with fewer readings, and a simpler input if no plant could tell."""
    sample = record.thinned(SAMPLE_ROWS)
    if len(record.held.times) > 2 * SAMPLE_ROWS:
        held = record.held.averaged(SAMPLE_ROWS)
        exact, rough = (each.response(sample.t, SAMPLE_ROWS / 10) for each in (record.held, held))
        if np.std(exact - rough) < 0.02 * np.std(exact):
            return replace(sample, held=held)
    return sample


def across_kinks(record: Record, best: Candidate) -> Candidate:
    """Return the least error near `best`.

    The error has a kink wherever a delayed step meets a reading, and may have a minimum between
    any two. Each such stretch is searched on its own, outwards for as long as that pays.
    """
    objective = LeastSquares(record, best.form)
    best = descend(objective, best.shape, tolerance=1e-9)
    # A second lag rounds the kinks off, and a restless input leaves none that stands out.
    if best.form.has_second_lag or len(record.held.times) > SAMPLE_ROWS:
        return best
    kinks = np.unique(np.append(np.maximum(record.t - objective.held.largest_change, 0), [0, 1]))
    home = min(int(np.searchsorted(kinks, best.shape.delay, side="right")) - 1, len(kinks) - 2)
    patience = 3 if len(record.t) <= SAMPLE_ROWS else 1
    # A lag far shorter than a sample leaves the error flat, so the search starts from a longer.
    rate = min(best.shape.rate, 2 / record.spacing)
    for stretches in ([home], range(home + 1, len(kinks) - 1), range(home - 1, -1, -1)):
        misses = 0
        for k in stretches[:MAX_STEPS]:
            low, high = float(kinks[k]), float(kinks[k + 1])
            if high - low < 1e-9 * record.spacing:
                continue
            margin = (high - low) * (0.5 if rate * (high - low) > 0.2 else 1e-3)
            delay = min(max(best.shape.delay, low + margin), high - margin)
            # The ends are drawn in, so that the derivative is always this stretch's own.
            inset = 1e-9 * (high - low)
            start = best.shape._replace(delay=delay, rate=rate)
            found = descend(objective, start, (low and low + inset, high - inset), tolerance=1e-11)
            best, misses = (found, 0) if found.error < best.error else (best, misses + 1)
            if misses == patience:
                break
    return best


keep_retired_names(__name__)
