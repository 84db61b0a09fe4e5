import hashlib
import json
import os
import re
import shutil

import numpy as np
import pyarrow.parquet as pq
import pytest
from PIL import Image
from pypdf import PdfReader

import spectral_pi as sp
from spectral_pi.figures import catalogue
from spectral_pi.storage.parquet import VERSION_KEY, read_settings

COLUMNS = {
    "spectrum": "kp ki abscissa dominant_is_real",
    "model_error": "kp ki first_order second_order pade2 pade3",
    "margins": "kp ki pm_deg gm w_gc w_pc",
    "valley": "kp ki abscissa",
    "tunings": "method kp ki abscissa pm_deg gm ms",
    "step_responses": "method scenario t y u",
    "audit/claims": "id section claim published computed criterion verdict",
}
NAMES = """optimal_KI_sweep stability_region_optimal optimal_poles step_classic classic_region
opt_gain opt_region opt_step bode_optimal pm_gm_contours model_error_comparison compare_pade
dom_pole other_pole"""


@pytest.mark.parametrize("name", COLUMNS)
def test_tables_have_their_public_columns_and_metadata(built, name):
    path, table = built / f"results/{name}.parquet", built.table(name)
    assert set(COLUMNS[name].split()) <= set(table)
    assert set(table.select_dtypes("number").dtypes) == {np.dtype("float64")}
    assert pq.read_schema(path).metadata[VERSION_KEY] == b"1"
    assert read_settings(path)


def test_the_sweep_covers_the_grid_with_the_librarys_values(built):
    table = built.table("spectrum")
    assert np.array_equal(table.kp, np.repeat(np.linspace(0.004, 1.6, 33), 21))
    assert np.array_equal(table.ki, np.tile(np.linspace(0.0015, 0.6, 21), 33))
    leading = sp.dominant_poles(sp.IPDT(), table.kp, table.ki)[:, 0]
    np.testing.assert_allclose(table.abscissa, leading.real, atol=1e-12)
    assert np.array_equal(table.dominant_is_real, leading.imag == 0)


def test_figures_are_column_wide_small_and_free_of_type_3_fonts(built):
    assert [entry.name for entry in catalogue.PAPER] == NAMES.split()
    for entry in catalogue.FIGURES:
        pdf = built / f"figures/{entry.name}.pdf"
        (page,) = PdfReader(pdf).pages
        widths = [3.5] if entry in catalogue.PAPER else [3.5, 7.14]  # a column, or the page
        assert round(page.mediabox.width / 72, 6) in widths
        assert {font["/Subtype"] for font in page["/Resources"]["/Font"].values()} == {"/Type0"}
        assert pdf.stat().st_size < 1e6
        assert pdf.read_bytes() == (built / f"paper/figures/{entry.name}.pdf").read_bytes()
        assert np.asarray(Image.open(pdf.with_suffix(".png")).convert("L")).std() > 10


def test_latex_tables_put_computed_beside_published(built):
    assert (
        "Proposed & 0.4612 & 0.0791 & 0.4614 & 0.0793"
        in (built / "paper/generated/pi_gains.tex").read_text()
    )
    assert (
        "IAE & 0.8288 & 0.2016 & 0.8289 & 0.2015"
        in (built / "paper/generated/opt_gains.tex").read_text()
    )


def test_the_manifest_lists_every_output(built):
    listed = dict(
        line.split("  ")[::-1]
        for line in (built / "results/manifest.sha256").read_text().splitlines()
    )
    assert listed == {
        name: hashlib.sha256((built / name).read_bytes()).hexdigest() for name in listed
    }
    sources = r"paper/\w+\.(tex|sty)|paper/(sections|supplement)/.*|results/manifest.sha256"
    assert set(listed) == {name for name in built.outputs() if not re.fullmatch(sources, name)}


def test_the_terminal_shows_progress_and_ends_with_what_to_open(built, terminal):
    lines = terminal.splitlines()
    assert len(lines) <= 120
    assert max(map(len, lines)) <= 100
    assert "Open results/audit/index.html" in lines[-3:]
    assert any(line.startswith("Audit: ") for line in lines[-6:])
    (log,) = re.findall(r"Complete log\(s\): (.*)", terminal)
    assert (built / log).read_text().count("Finished jobid") == terminal.count("\n[")


def test_a_second_run_does_nothing_even_after_a_move_and_a_comment(project):
    project.append("config.yaml", "# a thought\n")
    assert "Nothing to be done" in project.run()


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(
    ("text", "arguments", "expected"),
    [
        ("M: 40\n", [], "model.M"),
        ("", ["--config", "model={M: 2.5}"], "model.M = 2.5"),
        ("", ["manuscript"], "paper.source"),
        ("", ["verify"], "grid.kp.points"),
    ],
)
def test_bad_input_is_refused_before_any_job(project, text, arguments, expected):
    before = project.outputs()
    project.append("config.yaml", text)
    output = project.run(*arguments, succeeds=False)
    assert expected in output.splitlines()[-1]
    assert "Traceback" not in output
    assert project.outputs() == before


@pytest.mark.slow
def test_without_tex_the_build_succeeds_and_says_what_to_install(project, tmp_path):
    for tool in ("bash", "tee", "which"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    output = project.run(env={"PATH": os.fspath(tmp_path)})
    assert len([line for line in output.splitlines() if "texlive-publishers" in line]) == 1
    assert "needs TeX" in project.run("paper", env={"PATH": os.fspath(tmp_path)}, succeeds=False)


@pytest.mark.slow
def test_the_only_lint_is_that_rules_name_no_conda_environment(project):
    lints = set(re.findall(r"^\s+\* (.*):$", project.run("--lint", succeeds=False), re.MULTILINE))
    assert lints == {"Specify a conda environment or container for each rule."}


@pytest.mark.slow
def test_snakemakes_report_has_the_captions(project):
    project.run("--report", "report.html")
    html = (project / "report.html").read_text()
    endings = [json.dumps(x.caption[-12:])[1:-1] for x in catalogue.PAPER]  # it holds them as JSON
    assert [ending for ending in endings if ending not in html] == []


@pytest.mark.slow
def test_verify_passes_on_the_defaults_and_names_a_wrong_value(unbuilt):
    (unbuilt / "config.yaml").write_text("")
    assert "Verified" in unbuilt.run("verify")
    margins = unbuilt.table("margins")
    margins.loc[0, "pm_deg"] += 1e-6
    margins.to_parquet(unbuilt / "results/margins.parquet")
    assert "margins.pm_deg (row 0)" in unbuilt.run("verify", succeeds=False)
