"""What a user's shell, notebook or own Snakemake brings along does not break the build."""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from spectral_pi.cli import main as command_line

JUPYTER = {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
TUNE = ["tune", "--gain", "1", "--delay", "1"]


@pytest.fixture
def module(tmp_path):
    """A cluster module's folder, with a NumPy for another Python."""
    (tmp_path / "module/numpy").mkdir(parents=True)
    (tmp_path / "module/numpy/__init__.py").write_text("raise ImportError('for another Python')")
    return tmp_path / "module"


@pytest.mark.slow
def test_a_figure_is_drawn_under_jupyter_and_another_numpy(project, built, module):
    figure = "figures/opt_gain.png"
    (project / figure).unlink()
    process = project.start(figure, env=JUPYTER | {"PYTHONPATH": f"{project / 'src'}:{module}"})
    output = process.communicate()[0]
    assert process.returncode == 0, output
    assert (project / figure).read_bytes() == (built / figure).read_bytes()


@pytest.mark.slow
def test_a_numpy_that_snakemake_has_already_loaded_is_named_if_it_does_not_fit(unbuilt, module):
    (module / "numpy/__init__.py").write_text("__version__ = '1.0.0'; ndarray = str_ = bytes")
    process = unbuilt.start(env={"PYTHONPATH": f"{unbuilt / 'src'}:{module}"})
    output = process.communicate()[0]
    assert process.returncode == 1
    assert "unset PYTHONPATH" in output
    assert len(output.splitlines()) <= 5


@pytest.mark.slow
def test_the_command_plots_there_too(module, tmp_path):
    command = [Path(sys.executable).with_name("spectral-pi"), *TUNE, "--plot", tmp_path / "a.png"]
    subprocess.run(command, env=os.environ | JUPYTER | {"PYTHONPATH": str(module)}, check=True)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_a_snakemake_without_the_package_says_what_to_do(unbuilt):
    # With -S, Python reads no .pth file, and so does not find an editable install.
    environment = os.environ | {"PYTHONPATH": sysconfig.get_path("platlib")}
    command = [sys.executable, "-S", "-m", "snakemake", "--cores", "8"]
    done = subprocess.run(
        command, cwd=unbuilt.root, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert len((done.stdout + done.stderr).splitlines()) <= 5
    assert "`make`" in done.stderr
    assert "pip install -e ." in done.stderr


def test_a_bug_keeps_its_traceback_and_bad_input_does_not(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["spectral-pi", "tune", "--gain", "0", "--delay", "1"])
    with pytest.raises(SystemExit, match="2"):
        command_line.main()
    assert capsys.readouterr().err.startswith("Error: ")

    def faulty(*arguments, **options):
        raise ValueError("operands could not be broadcast")

    monkeypatch.setattr("numpy.exp", faulty)
    monkeypatch.setattr(sys, "argv", ["spectral-pi", *TUNE])
    with pytest.raises(ValueError, match="broadcast"):
        command_line.main()
