"""The study runs the plain build's rules, and only those that a value reaches."""

import re

import pandas as pd
import pytest
from processes import kill, wait_for

from spectral_pi.storage.parquet import read_settings

OF_M = {"optimum", "integral_optima", "tunings", "poles", "identities", "newton_failures", "trials"}
OF_GRID = {"spectrum", "margins"}
OF_BOTH = {"model_error", "route_check", "grid_statistics", "claims"}
SUMMARIES = {"study", "study_results", "study_page"}


def counts(project, *arguments):
    """Return how many jobs of each rule the study would run."""
    output = project.run("study", "--dry-run", *arguments)
    found = dict(re.findall(r"^(\w+) +(\d+)$", output, re.MULTILINE))
    return {name: int(n) for name, n in found.items() if name not in {"total", *SUMMARIES}}


def once(*names):
    return {f"study_{name}": 1 for name in names}


@pytest.mark.slow
def test_a_value_computes_only_what_it_reaches_and_the_configs_own_nothing(built):
    assert counts(built, "--config", "study={M: [7, 20], points: []}") == once(*OF_M, *OF_BOTH)
    assert counts(built, "--config", "study={M: [20], points: [9]}") == once(*OF_GRID, *OF_BOTH)
    assert built.planned("--config", "study={M: [7]}") == set()


OWN_RULES = """
rule my_copy:
    input: best="results/optimum.parquet"
    output: twin="mine/optimum.parquet"
    shell: "cp {input.best:q} {output.twin:q}"

rule my_identities:
    input: "mine/optimum.parquet"
    output: "results/my_identities.parquet"
    log: "results/logs/my_identities.log"
    params: **job("tables.identities", settings=["model"])
    shell: RUN
"""


@pytest.mark.slow
def test_a_users_own_rules_are_varied_when_the_ledger_reads_them(project):
    project.append("workflow/rules/evidence.smk", OWN_RULES)
    audit = project / "workflow/rules/audit.smk"
    before, header, after = audit.read_text().partition("rule claims:")
    mine = after.replace("input:\n", 'input:\n        "results/my_identities.parquet",\n', 1)
    audit.write_text(before + header + mine)
    jobs = counts(project, "--config", "study={M: [7], points: [9]}")
    assert jobs.items() >= once("my_copy", "my_identities").items()
    project.run(varied := "results/study/M_10/my_identities.parquet")
    assert read_settings(project / varied)["model.M"] == 10
    assert read_settings(project / "results/study/M_10/mine/optimum.parquet")["model.M"] == 10


@pytest.mark.slow
def test_a_study_of_nothing_is_refused(built):
    output = built.run("study", "--config", "study={M: [], points: []}", succeeds=False)
    assert "study has nothing to try" in output.splitlines()[-1]


@pytest.mark.slow
def test_a_killed_study_resumes_and_gives_the_bytes_of_plain_builds(project, built):
    process = project.start("study", start_new_session=True)
    wait_for((project / "results/study/M_10/tunings.parquet").exists, process)
    kill(process)
    assert "Minimising IAE" not in project.run("study")
    studied = project.outputs()
    assert {k: x for k, x in studied.items() if "/study/" not in k} == built.outputs()
    assert project.planned("all", "study") == set()
    assert counts(project, "--config", "study={M: [20, 7, 10]}") == once(*OF_M, *OF_BOTH)
    held = ("--rerun-triggers", "mtime", "--config", "simc={aggressive: 0.1}")
    assert "some tables are out of date" in project.run("study", *held, succeeds=False)

    assert 'id="answer"' in (project / "results/study/index.html").read_text()
    together = project.table("study/claims").set_index(["setting", "value"]).sort_index()
    changes = {"M_10": "model={M: 10}", "points_25": "grid={kp: {points: 25}, ki: {points: 25}}"}
    for variant, change in changes.items():
        project.run("results/audit/claims.parquet", "--config", change)
        own = {k.replace(f"study/{variant}/", ""): x for k, x in studied.items() if variant in k}
        assert "results/audit/claims.parquet" in own
        assert own.items() <= project.outputs().items()
        setting, value = variant.split("_")
        rows = together.loc[setting, float(value)].reset_index(drop=True)
        pd.testing.assert_frame_equal(rows, project.table("audit/claims"))


@pytest.mark.slow
def test_a_tiled_study_runs_under_the_slurm_profile(project):
    submit = project / "submit"
    submit.write_text('#!/bin/sh\nbash "$1" >> cluster.log 2>&1\necho $$\n')
    submit.chmod(0o755)
    cluster = ["--profile", "workflow/profiles/slurm", "--executor", "cluster-generic"]
    cluster += ["--cluster-generic-submit-cmd", "./submit", "--seconds-between-status-checks", "1"]
    settings = ("--config", "study={M: [], points: [30]}")
    project.run("study", *cluster, *settings, "tiles={points: 700}")
    assert (project / "cluster.log").read_text().count("Sweeping one tile") == 8
    tiled = project.outputs()
    project.run("study", "--forcerun", "study_spectrum", "study_model_error", *settings)
    assert project.outputs() == tiled
