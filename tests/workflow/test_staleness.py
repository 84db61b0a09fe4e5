"""A stale or edited result never passes as current."""

import json
import shutil

import pyarrow.parquet as pq
import pytest

from spectral_pi.storage.parquet import read_settings, read_table, write_table

OPTIMUM = "results/optimum.parquet"
STAMP = "results/provenance.json"
OTHER_M = ("--config", "model={M: 10}")


def stamp(project):
    return json.loads((project / STAMP).read_bytes())


@pytest.mark.slow
@pytest.mark.parametrize(
    "history",
    [
        [(OPTIMUM, "--drop-metadata", *OTHER_M)],
        [(OPTIMUM, *OTHER_M), ("--cleanup-metadata", OPTIMUM)],
        [(OPTIMUM, *OTHER_M), (OPTIMUM, "--touch")],
    ],
)
def test_a_table_of_another_m_is_rebuilt_whatever_snakemake_recorded(project, built, history):
    for arguments in history:
        project.run(*arguments)
    assert read_settings(project / OPTIMUM)["model.M"] == 10
    project.run(OPTIMUM)
    assert (project / OPTIMUM).read_bytes() == (built / OPTIMUM).read_bytes()
    assert project.planned(OPTIMUM) == set()


@pytest.mark.slow
@pytest.mark.parametrize("target", ["audit", "arxiv"])
def test_documents_refuse_tables_that_the_user_holds_back(project, built, target):
    output = project.run(target, "--rerun-triggers", "mtime", *OTHER_M, succeeds=False)
    assert f"{OPTIMUM} was built with model.M = 20, not 10" in output
    assert "spectrum.parquet" not in output
    assert built.outputs().items() - project.outputs().items() == {(STAMP, built.outputs()[STAMP])}


@pytest.mark.slow
def test_a_document_is_refused_if_the_rules_behind_it_are_not_allowed(project):
    page = ("results/audit/index.html", "--allowed-rules", "audit_page", "provenance")
    assert OPTIMUM in project.run(*page, *OTHER_M, succeeds=False)
    assert "opt_step.png" in project.run(*page, "--config", "plant={L: 3}", succeeds=False)
    assert project.planned(*page, "--force") >= {"audit_page"}


@pytest.mark.slow
def test_going_by_times_hides_no_changed_input_or_figure(project):
    by_time, path = ("--rerun-triggers", "mtime"), project / OPTIMUM
    backup, table = shutil.copy2(path, project / "backup"), read_table(path)
    pq.write_table(pq.read_table(path).set_column(0, next(iter(table)), [0.8 * table["kp"]]), path)
    project.run("results/tunings.parquet")
    shutil.copy2(backup, path)
    assert "tunings" in project.planned("results/tunings.parquet", *by_time)
    shutil.rmtree(project / ".snakemake")
    assert "gain_tables" in project.planned("audit", "arxiv", *by_time, "--config", "plant={L: 3}")


@pytest.mark.slow
def test_a_table_of_other_code_is_refused_by_name(project):
    path = project / "results/route_check.parquet"
    write_table(path, [read_table(path)], read_settings(path), "spectral_pi.tables.route_check@0")
    output = project.run("audit", succeeds=False)
    assert "results/route_check.parquet was built with other code" in output


@pytest.mark.slow
def test_an_edited_table_is_used_named_and_never_lost(project):
    path = project / "results/bode.parquet"
    pq.write_table(pq.read_table(path).slice(1), path)
    mine = path.read_bytes()
    assert "results/bode.parquet was edited by hand" in project.run("audit")
    assert path.read_bytes() == mine
    assert stamp(project)["edited tables"] == "results/bode.parquet"
    assert "edited tables" in (project / "results/audit/index.html").read_text().lower()
    assert project.planned("audit") == set()
    project.run(STAMP, "--forcerun", "results/bode.parquet")
    assert "edited tables" not in stamp(project)
    assert (project / ".snakemake/spectral_pi/set_aside/bode.parquet").read_bytes() == mine


@pytest.mark.slow
def test_an_edited_table_is_kept_even_if_the_manifest_lists_it_and_the_records_are_lost(project):
    path = project / "results/bode.parquet"
    pq.write_table(pq.read_table(path).slice(1), path)
    mine = path.read_bytes()
    project.run()
    shutil.rmtree(project / ".snakemake")
    project.run("results/bode.parquet")
    assert (project / ".snakemake/spectral_pi/set_aside/bode.parquet").read_bytes() == mine


@pytest.mark.slow
def test_the_provenance_names_what_was_added_to_the_paper(project):
    for name in ("main.bib", "figures/photo.pdf", "main.aux", "main.synctex.gz"):
        (project / "paper" / name).touch()
    project.run(STAMP)
    added = [x for x in stamp(project)["edited files"].split(", ") if x.startswith("paper/")]
    assert added == ["paper/figures/photo.pdf", "paper/main.bib"]


@pytest.mark.slow
def test_each_edit_of_a_figure_gets_a_copy_of_its_own(project):
    for words in ("first", "second"):
        (project / "paper/generated/pi_gains.tex").write_text(words)
        project.run("paper/generated/pi_gains.tex")
    copies = (project / ".snakemake/spectral_pi/set_aside").iterdir()
    assert {path.read_text() for path in copies} == {"first", "second"}
