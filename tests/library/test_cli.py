import json
import math
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image

import spectral_pi as sp
from spectral_pi.cli import project
from spectral_pi.cli.main import main

PLANT = "--gain 0.2 --delay 7.4"
OVEN = "--gain 2 --lag 120 --delay 12"
EXAMPLE = Path(__file__).parents[2] / "examples/oven_simulated.csv"


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    def run(line):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", ["spectral-pi", *line.split()])
        try:
            status = main() or 0
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def printed(out, *names):
    return [float(re.search(rf"{name} = ([^\s,]+)", out)[1]) for name in names]


def fits_the_terminal(out):
    return max(map(len, out.splitlines())) <= 100


def test_the_printed_digits_keep_the_response(run):
    status, out, _ = run(f"tune {PLANT}")
    kp, ki, kc, ti = printed(out, "K_P", "K_I", "K_c", "T_I")
    assert (status, fits_the_terminal(out)) == (0, True)
    for loop in (sp.analyze(sp.IPDT(0.2, 7.4), *gains) for gains in ((kp, ki), (kc, kc / ti))):
        assert loop.abscissa == pytest.approx((2**0.5 - 2) / 7.4, rel=0.02)
        assert loop.settling_time == pytest.approx(14.67 * 7.4, rel=1e-3)
    assert re.search(r"5% gain error costs up to 40% .* settling time to 110.3", out)
    for word in ("Nichols", "SIMC", "ITAE", "delay margin", "peak sens", "load IAE"):
        assert word in out


def test_both_forms_of_a_pid_are_the_same_controller(run):
    out = run(f"tune {OVEN} --controller pid --derivative-filter 2")[1]
    kp, ki, kd, kc, ti, td, tf = printed(out, "K_P", "K_I", "K_D", "K_c", "T_I", "T_D", "T_F")
    assert (kc, kc / ti, kc * td, tf) == pytest.approx((kp, ki, kd, 2), rel=2e-5)
    assert "K_c (1 + 1/(T_I s) + T_D s/(T_F s + 1))" in out
    by_gain, by_time = (
        json.loads(run(f"analyze {OVEN} --kp 2 --ti 64 {x} --json")[1])
        for x in ("--kd 8", "--td 4")
    )
    assert by_gain == by_time
    assert (by_gain["kd"], by_gain["derivative_filter"]) == pytest.approx((8, 1.2))


def test_the_printed_weight_removes_the_overshoot(run):
    kp, ki, weight = printed(run(f"tune {OVEN}")[1], "K_P", "K_I", "b")
    plant = sp.FOPDT(2, 120, 12)
    plain, weighted = (sp.analyze(plant, kp, ki, setpoint_weight=b) for b in (None, weight))
    assert weighted.overshoot < 2e-4 < 0.1 < plain.overshoot


def test_a_rival_that_does_better_is_named(run):
    line = "tune --gain 1 --lag 1 --delay 1"
    answer = json.loads(run(f"{line} --json")[1])
    assert list(answer["rivals"]) == ["simc", "amigo", "lambda"]
    # Without undershoot the load's IAE is 1/K_I, and the optimum has K_I = 1/e.
    assert answer["load_iae"] == pytest.approx(math.e, rel=1e-3)
    out = run(line)[1]
    assert re.search(r"SIMC rejects a load better \(IAE 2.\d+ against 2.718\)", out)
    assert "decays faster" not in out


def test_the_best_rival_is_named_even_if_it_breaks_the_bound(run):
    out = run(f"tune {OVEN} --max-sensitivity 1.6")[1]
    assert "SIMC settles sooner (120.2 against 155.1), at a peak sensitivity of 1.61." in out
    assert "Lambda tuning settles sooner (146.2 against 155.1)." in out
    assert run(f"tune {OVEN} --max-sensitivity 1.65")[1].count("settles sooner") == 1


@pytest.mark.slow
def test_every_option_of_tune_at_once(run, tmp_path):
    box = "--gain-uncertainty 10% --delay-uncertainty 5% --lag-uncertainty 20%"
    box += " --objective load --second-lag 20 --sample-time 2 --worst-sensitivity 2"
    _, out, err = run(
        f"tune {OVEN} --controller pid --max-sensitivity 1.6 {box} --json --plot p.pdf"
    )
    answer = json.loads(out)
    corner = sp.FOPDT(2 * 1.1, 120 * 0.8, 12 * 1.05 + 1, 20)
    gains = (answer[key] for key in ("kp", "ki", "kd", "derivative_filter"))
    assert sp.spectral_abscissa(corner, *gains) - 1e-9 <= answer["abscissa"] < 0
    assert (answer["ms"] <= 1.6, answer["worst_ms"] <= 2) == (True, True)
    assert answer["sampled_ms"] == pytest.approx(answer["ms"], rel=0.01)
    assert (answer["plant"]["lag"], answer["lag_uncertainty"], err) == (120, 0.2, "")
    assert (tmp_path / "p.pdf").read_bytes().startswith(b"%PDF")


def test_a_slow_loop_has_an_overshoot_and_a_settling_time(run):
    out = run("analyze --gain 0.01 --delay 0.1 --kp 1 --ti 400")[1]
    assert re.search(r"overshoot +13.5% .*\nsettling time \(2%\) +1078 ", out)
    assert fits_the_terminal(out)


def test_the_example_is_what_its_script_writes():
    script = EXAMPLE.with_name("simulate_oven.py")
    assert subprocess.check_output([sys.executable, script], text=True) == EXAMPLE.read_text()


def test_names_stay_text_in_the_terminal_and_the_plot(run, tmp_path):
    rows = EXAMPLE.read_text().splitlines()[2:]
    header = "time $\\bad{$,\x1b]0;title\x07\u202e%s{0},<b>$\\frac$ 温度"
    (tmp_path / "odd.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    status, out, err = run("fit odd.csv --plot odd.svg")
    assert (status, err, out.replace("\n", "").isprintable()) == (0, "", True)
    assert "<b>$\\frac$ 温度" in out
    assert ElementTree.parse(tmp_path / "odd.svg").getroot().tag.endswith("svg")


@pytest.mark.slow
def test_json_with_a_plot_for_a_negative_uncertain_plant(run, tmp_path):
    _, out, err = run(
        "tune --gain -2 --delay 1 --gain-uncertainty 10% --delay-uncertainty .1 --json --plot p.png"
    )
    answer = json.loads(out)
    assert (answer["kp"], answer["ki"]) == pytest.approx((-0.5543 / 2, -0.1259 / 2), abs=1e-4)
    assert answer["nominal_abscissa"] < answer["abscissa"] <= -0.388
    assert answer["rivals"]["ziegler_nichols"]["abscissa"] == pytest.approx(-0.213, abs=1e-3)
    with Image.open(tmp_path / "p.png") as picture:
        assert (picture.format, err) == ("PNG", "")


def test_analyze_takes_ki_or_ti(run):
    by_ki, by_ti = (
        run(f"analyze {PLANT} --kp 0.25 {x} --json")[1] for x in ("--ki 0.0078125", "--ti 32")
    )
    assert by_ki == by_ti
    assert json.loads(by_ki)["pm_deg"] == sp.margins(sp.IPDT(0.2, 7.4), 0.25, 0.0078125).pm_deg


@pytest.mark.parametrize("gains", ["--kp 2 --ki 0.01", "--kp 0.1 --ki 5", "--kp -0.3 --ti 40"])
def test_an_unstable_loop_is_called_so(run, gains):
    assert "UNSTABLE" in run(f"analyze {PLANT} {gains}")[1]
    answer = json.loads(run(f"analyze {PLANT} {gains} --json")[1], parse_constant=pytest.fail)
    assert (answer["stable"], answer["settling_time"], answer["abscissa"] > 0) == (
        False,
        None,
        True,
    )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("tune --gain 0 --delay 1", "gain"),
        ("tune --gain 1 --delay 0", "delay"),
        ("tune --gain 1 --delay -1", "delay"),
        ("tune --gain nan --delay 1", "finite"),
        ("tune --gain 1 --delay inf --json", "finite"),
        ("tune --gain 0,2 --delay 1", "point"),
        ("tune --gain 1e-200 --delay 1e-200", "units"),
        ("tune --gain 1", "--delay"),
        (f"tune {PLANT} --gain-uncertainty 10", "10% or 0.1"),
        (f"tune {PLANT} --plot p.txt", ".png"),
        (f"tune {PLANT} --plot absent/p.png", "absent"),
        (f"analyze {PLANT} --kp 1", "--ki"),
        (f"analyze {PLANT} --kp 1 --ki 1 --ti 1", "exactly one"),
        (f"analyze {PLANT} --kp 1 --ti 0", "positive"),
        (f"analyze {PLANT} --kp 1e308 --ki 1e308", "Error"),
        (f"tune {PLANT} --lag 0", "lag"),
        (f"tune {PLANT} --lag-uncertainty 10%", "needs --lag"),
        (f"tune {PLANT} --max-sensitivity 1", "sensitivity"),
        (f"tune {PLANT} --derivative-filter 1", "--controller pid"),
        (f"tune {PLANT} --controller pid --derivative-filter 0", "filter"),
        (f"analyze {PLANT} --kp 1 --ki 1 --kd 1 --td 1", "only one"),
        (f"tune {PLANT} --second-lag -1", "second lag"),
        (f"tune {PLANT} --objective iae", "'decay', 'load'"),
        (f"tune {PLANT} --worst-sensitivity 2", "needs --gain-uncertainty"),
        (f"analyze {PLANT} --kp 1 --ki 1 --sample-time 0", "positive"),
        ("fit absent.csv", "does not exist"),
        ("fit oven.csv --time 1 --period 3", "only one"),
        ("fit oven.csv --period 0", "positive"),
        ("fit oven.csv --input 2 --output 3 --from 100", "input never moves"),
        ("fit oven.csv --from 54 --to 70", "too few rows"),
        ("fit oven.csv --output level", '3 "Temperature (C)"'),
    ],
)
def test_bad_input_gets_one_line_and_status_two(run, tmp_path, line, cause):
    shutil.copy(EXAMPLE, tmp_path / "oven.csv")
    status, out, err = run(line)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert cause in err


def test_help_and_version(run):
    for command in ("", "fit", "tune", "analyze", "reproduce"):
        assert "Examples:" in run(f"{command} --help")[1]
    assert re.fullmatch(r"spectral-pi \d+\.\d+\.\d+\n", run("--version")[1])


def test_help_loads_no_numerical_library():
    code = "import sys, spectral_pi.cli.main; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


def test_unpacking_keeps_edits_and_updates_the_rest(tmp_path, monkeypatch):
    assert project.unpack(tmp_path) == []
    (tmp_path / "config.yaml").write_text("mine")
    newer = {name: content + b"# newer\n" for name, content in project.shipped_files().items()}
    monkeypatch.setattr(project, "shipped_files", lambda: newer)
    assert project.unpack(tmp_path) == ["config.yaml"]
    assert (tmp_path / "config.yaml").read_text() == "mine"
    assert (tmp_path / "Snakefile").read_text().endswith("# newer\n")


def test_a_derivative_gain_of_the_wrong_sign_is_pointed_out(run):
    assert "K_D opposes" in run(f"analyze {OVEN} --kp 2 --ti 50 --kd -0.3")[1]
    assert "K_D opposes" not in run(f"analyze {OVEN} --kp 2 --ti 50 --kd 0.3")[1]


def test_the_output_opens_with_the_aim_and_the_gains(run):
    out = run(f"tune {OVEN} --objective load")[1]
    aim, _, form, kp, *_ = out.splitlines()
    assert aim == "PI gains for the least load error, at a peak sensitivity of at most 1.6."
    assert (form.split(":")[0], kp[:12]) == ("Parallel form", "  K_P = 2.08")
    assert "--objective" not in out


@pytest.mark.parametrize(
    "line",
    [
        f"tune {OVEN} --controller pid --max-sensitivity 1.6",
        "tune --gain -1 --lag 1 --delay 1 --controller pid --sample-time 0.2",
        f"tune {OVEN} --gain-uncertainty 20% --lag-uncertainty 20% --worst-sensitivity 1.8",
        f"analyze {OVEN} --kp 2 --ti 120",
    ],
)
@pytest.mark.slow
def test_the_hints_flags_give_what_it_promises(run, line):
    out = " ".join(run(line)[1].split())
    flags, before, after = re.search(r"use (.*?): it cuts .* from (\S+) to (\S+),", out).groups()
    again = f"{flags} {OVEN}" if line.startswith("analyze") else f"{line} {flags}"
    assert json.loads(run(f"{again} --json")[1])["load_iae"] == pytest.approx(float(after), 1e-3)
    assert float(before) > 1.1 * float(after)


def test_the_hint_does_not_buy_its_gain_with_the_worst_plants_margin(run):
    line = "analyze --gain 1 --delay 1 --kp 0.3 --ki 0.01"
    box = "--gain-uncertainty 30% --delay-uncertainty 30%"
    flags = re.search(r"use (.*?): it cuts", " ".join(run(f"{line} {box}")[1].split()))[1]
    own = json.loads(run(f"{line} {box} --json")[1])
    hinted = json.loads(run(f"{flags} --gain 1 --delay 1 {box} --json")[1])
    assert hinted["load_iae"] == pytest.approx(own["better_load"]["load_iae"])
    assert hinted["worst_ms"] <= hinted["worst_sensitivity"] <= own["worst_ms"]


def test_nothing_is_suggested_that_a_slow_scan_would_upset(run):
    line = "analyze --gain 1 --delay 0.1 --kp 0.45 --ki 0.01 --sample-time 4"
    out = run(line)[1]
    assert ("--objective load" in out, "Aggressive SIMC" in out) == (False, False)
    out = run("analyze --gain 1 --delay 2.1 --kp 0.45 --ki 0.01")[1]
    assert ("--objective load" in out, "Aggressive SIMC" in out) == (True, True)


def test_a_loop_that_only_the_scan_makes_unstable_is_not_called_stable(run):
    # With K_P alone the sampled poles solve z² + 1.145 z + 0.055 = 0, so one is at −1.09.
    status, out, err = run("analyze --gain 1 --delay 0.1 --kp 0.55 --ki 0 --sample-time 4")
    assert (status, out, err.count("\n"), "UNSTABLE" in err) == (2, "", 1, True)


def test_a_bound_is_suggested_only_if_it_would_change_the_gains(run):
    assert "add --max-sensitivity 1.6" in " ".join(run(f"tune {PLANT}")[1].split())
    assert "--max-sensitivity" not in run(f"tune {PLANT} --second-lag 20")[1]


def test_a_rivals_decay_is_said_to_be_the_worst_plants(run):
    out = run(f"analyze {OVEN} --kp 0.2 --ki 0.001 --gain-uncertainty 20%")[1]
    assert "AMIGO decays faster on its worst plant" in out


def test_backward_differences_that_need_a_negative_gain_are_pointed_out(run):
    line = "analyze --gain -1 --lag 0.1 --delay 1 --kp -0.2 --ki -0.15 --sample-time"
    assert ["That K_P opposes" in run(f"{line} {x}")[1] for x in (2, 5)] == [False, True]


def test_a_small_gain_on_the_load_gets_no_hint(run):
    line = f"tune {OVEN} --max-sensitivity 1.6"  # 4% above the least
    assert "--objective" not in run(line)[1]
    assert json.loads(run(f"{line} --json")[1])["better_load"] is None


def test_a_derivative_that_adds_nothing_is_said_to(run):
    out = run(f"tune {OVEN} --controller pid --max-sensitivity 1.6")[1]
    assert out.splitlines()[1] == "A derivative adds nothing here, so K_D is 0."


def test_the_worst_peak_is_printed_for_the_design_and_each_rival(run):
    line = f"tune {OVEN} --gain-uncertainty 20% --delay-uncertainty 20% --lag-uncertainty 20%"
    out, answer = run(line)[1], json.loads(run(f"{line} --json")[1])
    peaks = [f"{x['worst_ms']:.3g}" for x in (answer, *answer["rivals"].values())]
    assert re.search("worst peak sensitivity +3.24 +" + " +".join(peaks[1:]) + "\n", out)
    assert ("add --worst-sensitivity 2" in out, "worst decay" in out) == (True, True)


@pytest.mark.slow
def test_a_slow_scan_gets_a_warning_and_backward_differences_the_same_controller(run):
    line = "analyze --gain 1 --lag 0.05 --delay 1 --kp 0.2 --ki 0.4 --kd 0.05 --sample-time"
    assert "Warning" not in run(f"{line} 0.001")[1]
    out = " ".join(run(f"{line} 1 --derivative-filter 0.8")[1].split())
    assert "Warning: for so slow a scan" in out
    kp, time = printed(out.split("backward")[1].replace(". ", " "), "K_P", "T_F")
    z = 0.6 + 0.8j
    tustin, backward = 2 * (z - 1) / (z + 1), 1 - 1 / z
    expected = 0.2 + 0.4 / tustin + 0.05 * tustin / (0.8 * tustin + 1)
    assert kp + 0.4 / backward + 0.05 * backward / (time * backward + 1) == pytest.approx(expected)


def test_the_manual_opens_with_what_the_command_prints(run):
    page = (EXAMPLE.parents[1] / "docs/tuning.md").read_text()
    line, shown = re.search(
        r"```sh\nspectral-pi (.*?)\n```\s+```text\n(.*?)```", page, re.S
    ).groups()
    out, names = run(line)[1], ("K_P", "K_I", "K_c", "T_I")
    assert re.sub(r"= [\d.]+", "", out).startswith(re.sub(r"= [\d.]+", "", shown))
    assert printed(out, *names) == pytest.approx(printed(shown, *names), rel=2e-3)
