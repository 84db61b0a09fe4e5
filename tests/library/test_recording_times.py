"""Which column is the clock, however it is written, and what happens when the clocks change."""

import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from trends import MIDNIGHT, ROWS, T, U, Y, lines, read, rows_of, stamped, text

from spectral_pi.errors import UserError

MORNING = MIDNIGHT.replace(hour=10, minute=0)
KLIPPER = (
    "Stats {t}.0: gcodein=0 mcu: mcu_awake=0.001 bytes_write={k}70 send_seq={k} sysload=0.2{u} "
    "cputime=8{k:02}.5 print_time=1{t:03}.5 buffer_time=0.0 extruder: target=0 temp={y} pwm={u}"
)
FORMS = {
    "Klipper": text("", KLIPPER),
    "the kernel's brackets": text("", "[{t:8}.000000] heater: pwm={u} temp={y}"),
    "ESP-IDF": text("", "I ({t}) oven2: pwm={u} temp={y}"),
    "a level before the stamp": text("", "[INFO] {at} pwm={u} temp={y}"),
    "Python's logging": text("", "{at},250 - oven - INFO - pwm={u} temp={y}"),
    "a day-first stamp": text("", "{at:%d/%m/%Y %H:%M:%S} pwm={u} temp={y}"),
    "twelve hours": text("", "INFO {at:%I:%M:%S %p} pwm={u} temp={y}"),
    "syslog": text("", "{at:%b %d %H:%M:%S} pi4 oven[812]: pwm={u} temp={y}"),
    "a constant number first": text("", "Zone 2 at {t}s: pwm={u} temp={y}"),
    "a count before a labelled time": text("", "{k} millis={t} pwm={u} temp={y}"),
    "a named count first": text("", "Sample {k}: t={t} pwm={u} temp={y}"),
    "a count and a time": text("", "Sample {k} [{t}.0] pwm={u} temp={y}"),
    "an at sign": text("", "@{t} pwm={u} temp={y}"),
    "a label in the cell": text("u,y,time", "{u},{y},Stats {t}.0:"),
    "dots that could be days": stamped("%H.%M.%S", start=MORNING.replace(minute=5, second=1)),
    "a labelled date": text("", "time={at:%d.%m.%Y %H:%M:%S} pwm={u} temp={y}"),
    "a word, a time and cells": text("", "Stats {t}.0: {u} {y}"),
    "brackets and cells": text("", "[{t}.0] {u},{y}"),
    "a bracketed clock and cells": text("", "[{at:%X}] {u};{c}"),
    "one label": text("", "t={t},{u},{y}"),
    "a prompt": text("", "Data: {t}, {u}, {y}"),
    "processor time first": text("CPU time,Time,u,y", "{k}.{u},{t},{u},{y}"),
    "running hours first": text("Pump hours,Elapsed,u,y", "9{k:02},{t},{u},{y}"),
    "a loop's duration first": text("Loop time,t,u,y", "1{u},{t},{u},{y}"),
    "a sequence beside an odd name": text("Seq,Time stamp,u,y", "{k},{t},{u},{y}"),
    "uptime": text("frame,uptime,u,y", "{k},{t},{u},{y}"),
    "dots": stamped("%H.%M.%S", start=MORNING),
    "dots past midnight": stamped("%H.%M.%S"),
    "dots between commas": text(row="{at:%H.%M.%S},{u},{y}"),
    "dots between spaces": text("time u y", "{at:%H.%M.%S} {u} {y}"),
    "dots with milliseconds": stamped("%H.%M.%S.250"),
    "dots with a decimal comma": stamped("%H.%M.%S,25"),
    "dots and twelve hours": stamped("%I.%M.%S %p"),
    "dots beside a date": text("Date;Time;u;y", "{at:%d.%m.%y;%H.%M.%S};{u};{c}"),
    "dots after a date": stamped("%d.%m.%Y klo %H.%M.%S"),
    "dots after a date and a space": text("Time u y", "{at:%Y-%m-%d %H.%M.%S} {u} {y}"),
    "dots before labels": text("", "{at:%H.%M.%S} pwm={u} temp={y}"),
    "dots behind a label": text("", "time={at:%H.%M.%S} pwm={u} temp={y}"),
    "dots in the serial monitor": text("", "{at:%H.%M.%S}.250 -> {u},{y}"),
    "dashes": stamped("%H-%M-%S"),
    "letters": stamped("%Hh%Mm%Ss"),
    "a sheet's times past 24 hours": stamped("%F %X")
    .replace("2024-03-05 ", "")
    .replace("2024-03-06", "1900-01-01"),
    "a sheet's day zero": stamped("%F %X")
    .replace("2024-03-05", "1/0/1900")
    .replace("2024-03-06", "1/1/1900"),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_clock_is_found(form):
    recording = read(FORMS[form])
    assert rows_of(recording) == pytest.approx(np.array(ROWS), abs=1e-9)
    assert (recording.warnings, recording.dropped) == ([], {})


@pytest.mark.parametrize(
    "name",
    ["cputime", "CPU Time (s)", "Seq", "Frame", "Energy (kWh)", "bytes_sent", "Heater on time"],
)
def test_a_counter_is_no_clock(name):
    with pytest.raises(UserError, match=r"plainly the time.*--period"):
        read(text(f"{name},u,y"))
    assert np.array_equal(read(text(f"{name},u,y"), time=name).t, T)


UNITS = {
    "ms": ["millis", "millis()", "Time (ms)", "timeMs", "t_mS", "Elapsed milli seconds"],
    "s": ["Time (sec)", "t/s", "Zeit [s]", "Time in seconds", "Oven time (s)", "time,u,y\ns,%,mm"],
    "min": ["Time (min)", "minutes", "t_min"],
    "h": ["Time [h]", "Elapsed hours"],
    None: ["Time", "ts", "micros", "t_uS", "Time (µs)", "Time (10 ms)", "t_100ms", "Time (h.mm)"],
}


@pytest.mark.parametrize(("unit", "name"), [(k, x) for k, names in UNITS.items() for x in names])
def test_a_name_gives_the_unit_of_time_or_none(unit, name):
    assert read(text(name if "," in name else f"{name},u,y"), time="1").time_unit == unit


def test_cells_give_the_unit_of_time_and_a_period_does_not():
    assert read(stamped("%X")).time_unit == "s"
    assert read(text(row="{t} ms,{u},{y}")).time_unit == "ms"
    assert read(text("millis,u,y"), period=2.0).time_unit is None


def test_a_time_that_only_rises_evenly_is_called_a_guess():
    assert "rises evenly" in read(text("Zaman,u,y")).warnings[0]
    assert "rises evenly" in read(text("", "{k} pwm={u} temp={y}")).warnings[0]
    assert "rises evenly" in read(text("")).notes[0]
    with pytest.raises(UserError, match="--period"):
        read(text("", "Sample {k}: pwm={u} temp={y}"))


def test_daily_dates_with_dots_stay_dates():
    days = (f"{MIDNIGHT + dt.timedelta(k):%d.%m.%y};{u};{y}" for k, (_, u, y) in enumerate(ROWS))
    assert np.array_equal(read("\n".join(days)).t, 86400 * np.arange(60))


# The moment of each change in UTC, by the time-zone database.
CHANGES = [
    ("Europe/Berlin", "2024-10-27 01:00"),
    ("Europe/Berlin", "2024-03-31 01:00"),
    ("Europe/London", "2023-10-29 01:00"),
    ("Europe/Helsinki", "2025-03-30 01:00"),
    ("America/Chicago", "2024-11-03 07:00"),
    ("America/New_York", "2024-03-10 07:00"),
    ("Australia/Sydney", "2024-04-06 16:00"),
]


def local(change, step, form="%Y-%m-%d %H:%M:%S", before=24.5):
    """Return the test's times on a clock that changes `before` rows after the first."""
    zone, when = change
    start = dt.datetime.fromisoformat(when + "Z") - dt.timedelta(seconds=before * step)
    moments = (start + dt.timedelta(seconds=step * k) for k in range(60))
    return [each.astimezone(ZoneInfo(zone)).strftime(form) for each in moments]


def laid_out(layout, times):
    u = [f"OP,{t},{x}" for t, x in zip(times, U, strict=True)]
    y = [f"PV,{t},{x}" for t, x in zip(times, Y, strict=True)]
    turns = [x for pair in zip(u, y, strict=True) for x in pair]
    wide = [f"{t},{a},{b}" for t, a, b in zip(times, U, Y, strict=True)]
    own = [f"{b[3:]},{a[3:]}" for a, b in zip([*u[:-1], "OP,,"], y, strict=True)]
    return "\n".join(
        {
            "wide": ["Time,OP,PV", *wide],
            "newest first": ["Time,OP,PV", *wide[::-1]],
            "spaces": ["Time OP PV", *(x.replace(",", " ") for x in wide)],
            "date apart": ["Date,Time,OP,PV", *(x.replace(" ", ",", 1) for x in wide)],
            "labels": [f"{t} op={a} pv={b}" for t, a, b in zip(times, U, Y, strict=True)],
            "tags in turn": ["Tag,Time,Value", *turns],
            "tags in turn, newest first": ["Tag,Time,Value", *turns[::-1]],
            "tag after tag": ["Tag,Time,Value", *u, *y],
            "tag after tag, newest first": ["Tag,Time,Value", *u[::-1], *y[::-1]],
            "changes in turn": ["Tag,Time,Value", u[0], *y[:10], u[10], *y[10:]],
            "changes apart": ["Tag,Time,Value", *y, u[0], u[10]],
            "own times": ["Time,PV,Time,OP", *own],
        }[layout]
    )


def is_the_test(recording, step):
    found = rows_of(recording)[np.isfinite(recording.y)]
    return np.array_equal(found, np.c_[step * np.arange(60), U, Y])


LAYOUTS = [
    "wide",
    "newest first",
    "spaces",
    "date apart",
    "labels",
    "tags in turn",
    "tags in turn, newest first",
    "tag after tag",
    "tag after tag, newest first",
    "changes in turn",
    "changes apart",
    "own times",
]


@pytest.mark.slow_after(12)
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("change", CHANGES[:2])
@pytest.mark.parametrize(("step", "zone"), [(10, ""), (600, ""), (10, " %Z")])
def test_a_change_of_the_clocks_is_undone_in_any_layout(layout, change, step, zone):
    recording = read(laid_out(layout, local(change, step, "%Y-%m-%d %H:%M:%S" + zone)))
    assert is_the_test(recording, step)
    assert ["summer time" in x for x in recording.warnings] == [True] * (not zone)


@pytest.mark.slow_after(8)
@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize(
    "form", ["%d.%m.%Y %X", "%X", "%m/%d/%Y %I:%M:%S %p %Z", "%a %b %d %X %Z %Y", "%F %X UTC%z"]
)
def test_a_change_is_undone_in_any_zone_and_spelling(change, form):
    assert is_the_test(read(laid_out("wide", local(change, 120, form, before=40))), 120)


@pytest.mark.parametrize("before", [1, 2, 58, 59])
@pytest.mark.parametrize("change", CHANGES[:2])
def test_a_change_may_come_at_either_end(change, before):
    assert is_the_test(read(laid_out("wide", local(change, 10, before=before))), 10)


@pytest.mark.parametrize("form", ["%F %X", "%F %X %Z", "%F %X%z"])
def test_from_and_to_follow_the_changed_clock(form):
    content = laid_out("wide", local(CHANGES[1], 60, form, before=30))
    assert list(read(content, start="01:35", end="2024-03-31 03:10").t[[0, -1]]) == [300, 2400]


@pytest.mark.parametrize("start", ["2024-03-31 13:00", "2024-06-12 02:00"])
def test_a_pause_of_an_hour_at_another_time_stays_a_pause(start):
    seconds = [t - 150 + 3600 * (t >= 150) for t in T]
    times = [dt.datetime.fromisoformat(start) + dt.timedelta(seconds=x) for x in seconds]
    recording = read(laid_out("wide", times))
    assert recording.t[-1] == 3895
    assert "jumps by 3605" in recording.warnings[0]


@pytest.mark.parametrize("layout", ["wide", "tags in turn", "tag after tag"])
@pytest.mark.parametrize("back", [100, 3600, 86400])
def test_a_clock_that_was_set_back_by_day_is_refused(layout, back):
    times = [MORNING + dt.timedelta(seconds=t + 777 - back * (t >= 150)) for t in T]
    with pytest.raises(UserError, match="goes back on line"):
        read(laid_out(layout, times))


def test_two_halves_in_the_wrong_order_are_still_sorted():
    assert np.array_equal(rows_of(read("\n".join(lines()[30:] + lines()[:30]))), ROWS)


def test_a_repeated_hour_that_cannot_be_told_apart_is_refused_unless_left_out():
    header, *rows = laid_out("wide", local(CHANGES[0], 600, before=40)).split("\n")
    shuffled = "\n".join([header, *sorted(rows)])
    with pytest.raises(UserError, match="either run of that hour"):
        read(shuffled)
    assert len(read(shuffled, end="01:55").t) == 34
    with pytest.raises(UserError, match="line 63 could belong to either run"):
        read(laid_out("changes apart", local(CHANGES[0], 600, before=12)))
