"""Reading the Snakefile changes nothing, so it can be inspected, imported and run twice."""

import shutil

import pytest

from spectral_pi.storage.parquet import read_settings

SVG = ("--config", "figures={formats: [pdf, png, svg]}")
FIGURE = ("figures/opt_gain.svg", "figures/opt_step.svg")


@pytest.mark.slow
def test_inspection_changes_no_file_and_a_build_spares_an_edited_one(project):
    project.run(*FIGURE, *SVG)
    project.append("figures/opt_gain.svg", "<!-- mine -->")
    (project / "results/simc.parquet").write_bytes(b"damaged")
    before = project.state()
    for flag in ("--list-rules", "--summary", "--dag", "--unlock", "-n", "--report=report.html"):
        project.run(flag)
    for flag in ("--lint", "figurs"):
        project.run(flag, succeeds=False)
    assert project.state() == before
    project.run("results/simc.parquet", "--touch")
    assert (project / "figures/opt_step.svg").exists()
    project.run("results/simc.parquet")
    assert (project / "figures/opt_gain.svg").read_text().endswith("<!-- mine -->")
    assert not (project / "figures/opt_step.svg").exists()


@pytest.mark.slow
def test_a_dry_run_leaves_a_new_folder_without_records(unbuilt):
    assert "spectrum" in unbuilt.planned()
    assert not (unbuilt / ".snakemake/spectral_pi").exists()


@pytest.mark.slow
def test_the_dry_run_says_what_a_run_would_do_after_the_records_are_lost(project):
    shutil.rmtree(project / ".snakemake")
    change, before = ("results/optimum.parquet", "--config", "model={M: 10}"), project.state()
    assert project.planned(*change) == {"optimum"}
    assert project.state() == before
    assert "[1/1]" in project.run(*change)
    assert read_settings(project / "results/optimum.parquet")["model.M"] == 10
    assert not (project / ".snakemake/spectral_pi/set_aside").exists()  # the manifest knew them


TWICE = """
from pathlib import Path
from snakemake.api import SnakemakeApi
from snakemake.settings.types import ConfigSettings, DAGSettings, ResourceSettings
from spectral_pi.storage.parquet import read_table

for points in (3, 4):
    with SnakemakeApi() as api:
        api.workflow(
            resource_settings=ResourceSettings(cores=1),
            config_settings=ConfigSettings(config={"grid": {"kp": {"points": points}}}),
            snakefile=Path("Snakefile"),
        ).dag(DAGSettings(targets={"results/margins.parquet"})).execute_workflow()
    print("rows:", read_table(Path("results/margins.parquet")).length)
"""


@pytest.mark.slow
def test_the_api_runs_it_twice_in_one_process(unbuilt):
    output = unbuilt.python("-c", TWICE)
    assert "rows: 63\nrows: 84\n" in output


IMPORTER = """
module pi:
    snakefile: "../unbuilt/Snakefile"
    config: {{"model": {{"M": 7}}, "samples": "theirs.tsv"}}
    {prefix}

use rule * from pi as pi_*
"""


@pytest.mark.slow
def test_an_importer_keeps_its_own_default_target(unbuilt):
    importer = type(unbuilt)(unbuilt.root.with_name("importer"))
    importer.root.mkdir()
    own = 'rule mine:\n    output: "mine.txt"\n    shell: "touch {output}"\n'
    for rules, target in ((own, "mine"), ("", "pi_all")):
        (importer / "Snakefile").write_text(rules + IMPORTER.format(prefix=""))
        assert importer.planned() & {"mine", "pi_all"} == {target}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("prefix", "target"), [("", "results/optimum.parquet"), ("run/", "pi_all")]
)
def test_as_a_module_it_builds_with_the_importers_config(unbuilt, prefix, target):
    importer = type(unbuilt)(unbuilt.root.with_name("importer"))
    importer.root.mkdir()
    (importer / "src").symlink_to(unbuilt / "src")
    (importer / "Snakefile").write_text(IMPORTER.format(prefix=prefix and f'prefix: "{prefix}"'))
    before = unbuilt.state()
    importer.run(target)
    optimum = importer / f"{prefix}results/optimum.parquet"
    assert read_settings(optimum)["model.M"] == 7
    assert (importer / "run/results/audit/index.html").exists() == bool(prefix)
    assert "Nothing to be done" in importer.run(target)
    if prefix:  # the study shares the importer's tables
        planned = importer.planned("pi_study")
        assert "pi_study_optimum" in planned
        assert not planned & {"pi_optimum", "pi_valley"}
    assert unbuilt.state() == before
    optimum.write_text("my notes")
    importer.run(f"{prefix}results/optimum.parquet")
    assert (importer / ".snakemake/spectral_pi/set_aside/optimum.parquet").read_text() == "my notes"
