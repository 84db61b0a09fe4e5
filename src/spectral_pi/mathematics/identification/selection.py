"""Model selection: rules 1 and 2 of docs/fitting.md.

Every model is fitted, for both signs. A model's score is its squared error, in variances of the
noise, plus a price for each unknown. The best score wins, among the models whose start shows in
the rows before the input moves.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from spectral_pi.mathematics.identification.grid import starting_points
from spectral_pi.mathematics.identification.minima import by_error, descend, subsampled
from spectral_pi.mathematics.identification.models import (
    LEAST_NOISE,
    Candidate,
    Form,
    LeastSquares,
    Shape,
    first_order,
    stale_rows,
    without_stale_input,
)
from spectral_pi.mathematics.identification.noise import NoiseSpectrum
from spectral_pi.mathematics.identification.record import MIN_RESPONSE, Record
from spectral_pi.mathematics.identification.residuals import TOLERANCE, misfit

# Chance lowers a squared error by this many variances of the noise once in 600 times.
SIGNIFICANT = 10.0


@dataclass(frozen=True)
class Selection:
    """The `best` model of a `record`, which may be a sample of a longer one.

    It has four `forms`, from two lags to an integrator. The `contenders` score about as well. The
    `misfit` is the least among the models that rule 3 judges, and the `noise` is what the closest
    of all leaves.
    """

    record: Record
    noise: NoiseSpectrum
    best: Candidate
    forms: list[Candidate]
    contenders: list[Candidate]
    misfit: float


def _score_gap(noise: NoiseSpectrum, found: Candidate, other: Candidate) -> float:
    """Return by how much the first model's score is worse than the second's."""
    price = SIGNIFICANT * (found.form.extras - other.form.extras)
    return noise.plain_excess(found.residual, other.residual) + price


def _preferred(noise: NoiseSpectrum, candidates: list[Candidate]) -> Candidate:
    closest = by_error(candidates)[0]
    return min(candidates, key=lambda each: _score_gap(noise, each, closest))


def _halves(found: Candidate, other: Candidate) -> bool:
    return 2 * math.sqrt(found.error) < math.sqrt(other.error)


def _fitted(problem: LeastSquares, shape: Shape, tolerance: float = 1e-5) -> Candidate:
    """Return the nearby minimum. The input moves between rows, so a delay may seem negative."""
    return descend(problem, shape, (-problem.record.step_gap, 1.0), tolerance)


def _with_two_lags(record: Record, form: Form, shape: Shape) -> Candidate:
    """Return the minimum near a shape with one lag. The second takes over a part of the delay."""
    simple = _fitted(LeastSquares(record, form), shape, tolerance=1e-2)
    delay, rate, _, arrival = simple.shape
    problem = LeastSquares(record, replace(form, has_second_lag=True))
    room = min(max(delay, record.spacing), 1 / rate)
    tries = (
        problem.at(Shape(delay - lag, rate, lag, max(arrival - lag, 0.0)))
        for lag in (room / 2, room / SIGNIFICANT)
    )
    alike = by_error(x for x in tries if x.sign == simple.sign)
    return _fitted(problem, alike[0].shape) if alike else simple


def _every_model(record: Record, sample: Record, stale_rows: int) -> Iterator[Candidate]:
    """Yield the best two lags and a delay for each start and sign, with any stale rows or none."""
    for stale in {0, stale_rows}:
        fresh = replace(record, t=record.t[stale:], y=record.y[stale:])
        for (start, _), shape in starting_points(fresh, without_stale_input(sample, stale)).items():
            if not (record.knows_past and start == "earlier"):
                yield _with_two_lags(sample, Form(False, start, stale), shape)


def _before_the_move(record: Record, form: Form) -> Record:
    rows = np.searchsorted(record.t, LeastSquares(record, form).held.first_move)
    return replace(record, t=record.t[:rows], y=record.y[:rows])


def _start_shows(record: Record, found: Candidate, stale: int) -> bool:
    """Tell whether the start accounts for most of what the output did before the input moved."""
    early = _before_the_move(record, found.form)
    if np.sum(early.t[stale:] >= found.shape.arrival) < MIN_RESPONSE:
        return False
    y, left = early.y[stale:], LeastSquares(early, found.form).residual(found)[stale:]
    # Among a few rows, a half could be chance.
    return bool(y.var() > max(2, math.exp(SIGNIFICANT / len(y))) * left.var() + LEAST_NOISE**2)


def _effect_ratio(record: Record, found: Candidate, other: Candidate) -> float:
    """Return the input's effect in one model over that in the other: negative if they disagree."""
    new, old = (LeastSquares(record, x.form).effect(x) for x in (found, other))
    return new / old if old else math.inf


def _refines(record: Record, found: Candidate, plain: Candidate) -> bool:
    """Tell if a start keeps the sign of the input's effect, and at most halves or doubles it."""
    is_alike = found.form.stale == plain.form.stale and found.form.start != "unlogged"
    return is_alike and 1 / 2 < _effect_ratio(record, found, plain) < 2


def _is_earlier_step(record: Record, found: Candidate, plain: Candidate) -> bool:
    """Tell whether the model has a step made before the log began, and is no mimic.

    With the other sign, two steps that nearly cancel can mimic a slow tail, and a rounded answer a
    higher order. So it must make a corner, and be of a like size or halve the error.
    """
    if found.form.start not in ("earlier", "unlogged") or found.form.stale != plain.form.stale:
        return False
    has_corner = 4 * found.shape.second_lag * found.shape.rate < 1
    is_clear = 1 / 3 < -_effect_ratio(record, found, plain) < 3 or _halves(found, plain)
    return found.sign == plain.sign or (has_corner and is_clear)


def _with_tail(record: Record, found: Candidate) -> Iterator[Candidate]:
    """Yield the model with its two lags side by side, as a fast part and a slow tail."""
    problem = LeastSquares(record, replace(found.form, has_second_lag=True, has_tail=True))
    delay, rate, second_lag, arrival = found.shape
    fast = min(1 / rate, record.observed) / SIGNIFICANT
    for shape in (Shape(delay, rate / 2, fast), Shape(delay + second_lag, rate / 4, 4 * fast)):
        tailed = _fitted(problem, shape._replace(arrival=arrival))
        if tailed.sign == found.sign and tailed.fast_part * found.sign > 0:
            yield tailed


def _in_every_form(record: Record, best: Candidate) -> list[Candidate]:
    """Return the model as a lag and as an integrator, each with a second lag and without."""
    form, shape = first_order(best)
    # An integrator's drift is its state.
    ramp = replace(form, integrating=True, start="state" if form.start == "drift" else form.start)
    level = best.shape._replace(rate=0.0, second_lag=max(best.shape.second_lag, record.spacing))
    return [
        best,
        _fitted(LeastSquares(record, form), shape),
        _fitted(LeastSquares(record, ramp), shape._replace(rate=0.0)),
        _fitted(LeastSquares(record, replace(ramp, has_second_lag=True)), level),
    ]


def select(record: Record) -> Selection:
    """Fit every model, and choose the best whose start has evidence."""
    sample, stale = subsampled(record), stale_rows(record)
    models = by_error(_every_model(record, sample, stale))
    noise = NoiseSpectrum.left_by(sample, models[0])
    at_rest = [x for x in models if x.form.start == "rest"]
    # A start can bend to any curve if the record ends within two second lags.
    settled = (x for x in models if 2 * x.shape.second_lag < sample.observed - x.shape.delay)
    started = [x for x in settled if x not in at_rest]
    shown = [x for x in started if _start_shows(record, x, stale)]
    unseen = [x for x in started if x not in shown]

    # The plain fit is at rest, or has a start that shows. What moves after a first row may be the
    # answer to it, so a start together with stale rows needs more evidence.
    as_logged = min(at_rest, key=lambda x: x.form.stale)
    evident = [x for x in shown if not x.form.stale or _halves(x, as_logged)]
    plain = _preferred(noise, at_rest + evident)
    tailed = list(_with_tail(sample, plain))
    closest = by_error([plain, *tailed])[0]
    strays = min(misfit(sample, x) for x in (plain, *tailed))

    # Any other start may refine the plain fit, and replaces it only if it halves the error. It
    # cannot rescue a poor fit, unless the first rows are too few to have shown it.
    better = [x for x in unseen if _refines(sample, x, plain) and _halves(x, closest)]
    has_rest = len(_before_the_move(record, plain.form).t) >= MIN_RESPONSE
    best = plain if has_rest and strays > TOLERANCE else _preferred(noise, [plain, *better])
    strays = min(strays, misfit(sample, best))

    fair = [plain, *(x for x in at_rest if misfit(sample, x) <= TOLERANCE)]
    refined = [x for x in unseen if any(_refines(sample, x, each) for each in fair)]
    # If the best model may have a start that does not show, so may one of the other sign. Any
    # start may be behind an answer that seems to come before the input can have moved.
    delay, _, second_lag, _ = _preferred(noise, [best, *tailed]).shape
    is_early = has_rest and delay <= -record.step_gap and delay + second_lag < 0
    alike = [x for x in unseen if is_early or (best in better and x.form.start == best.form.start)]
    allowed = [*at_rest, *shown, *tailed, *refined, *alike]
    # The others that score about as well stay, also if all that the best leaves is taken for noise.
    noises = noise, NoiseSpectrum.left_by(sample, best)
    contenders = [
        x for x in allowed if min(_score_gap(n, x, best) for n in noises) < SIGNIFICANT / 2
    ]
    if record.held.levels[-1]:
        # The sign must not rest on first rows that may be stale, unless the input ends as it began.
        without = (x for x in fair if x.form.stale > best.form.stale and x.sign != best.sign)
        contenders += [x for x in without if not _halves(best, x)]
    if has_rest and plain in at_rest:
        # The output may be answering a step that came before the log began.
        steps = [x for x in unseen if _is_earlier_step(sample, x, closest)]
        contenders.append(_preferred(noise, allowed + steps))
    return Selection(sample, noise, best, _in_every_form(sample, best), contenders, strays)


def simplest(selection: Selection, integrating: bool | None, second_lag: bool) -> Candidate:
    """Return the best model as a lag or an integrator, with a second lag only if that earns it."""
    kind = (x for x in selection.forms if integrating in (None, x.form.integrating))
    asked = [x for x in kind if x.form.has_second_lag <= second_lag]
    return _preferred(selection.noise, [x for x in asked if x.sign == selection.best.sign] or asked)
