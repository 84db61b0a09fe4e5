"""The manual's examples do what it says. test_install.py runs its commands."""

import re
import subprocess
from importlib import import_module
from pathlib import Path

import duckdb
import polars as pl
import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.slow
def test_the_example_adds_a_table_and_a_figure_with_pandas(project):
    page = (ROOT / "docs/architecture.md").read_text()
    for name, code in re.findall(r"```\w+\n# ([\w/.]+)[^\n]*\n(.*?)```", page, re.DOTALL):
        project.append(name, f"\n{code}")
    project.run("figures/best_margin.pdf")
    margins = project.table("margins")
    assert project.table("best_margin").gm.max() == margins.gm.max()
    assert len(project.table("best_margin")) == margins.kp.nunique()


@pytest.mark.slow
def test_a_job_stops_in_the_debugger(unbuilt):
    page = (ROOT / "docs/architecture.md").read_text()
    printed = unbuilt.run(*re.search(r"snakemake (.*--printshellcmds.*)", page)[1].split())
    command = re.search(r"Shell command: (.*) 2>&1", printed)[1].replace(" -m ", " -m pdb -m ", 1)
    typed = "import spectral_pi.tables.valley as v\nbreak v.run\ncontinue\nquit\n"
    options = {"cwd": unbuilt.root, "env": unbuilt.environment({}), "text": True}
    shown = subprocess.check_output(command, shell=True, input=typed, **options)
    assert re.search(r"> \S*tables/valley.py\(", shown)


def test_the_names_on_offer_exist():
    page = (ROOT / "docs/interface.md").read_text()
    rows = re.findall(r"^\| `(spectral_pi\.[\w.]+)` \|(.*?)\|", page, re.MULTILINE)
    offered = [(module, name) for module, cell in rows for name in re.findall(r"`(\w+)`", cell)]
    assert ("spectral_pi.storage.job", "Job") in offered
    assert [x for x in offered if not hasattr(import_module(x[0]), x[1])] == []
    manual = "".join(path.read_text() for path in ROOT.glob("docs/*.md"))
    assert set(re.findall(r"from (spectral_pi\S+) import (\w+)", manual)) <= set(offered)


def test_the_filters_for_nan_select_what_pandas_does(built):
    page, path = (ROOT / "docs/results.md").read_text(), str(built / "results/margins.parquet")
    sql, expression = re.search(r"`([^`]+)` in DuckDB, and `([^`]+)` in polars", page).groups()
    expected = (built.table("margins").gm > 3).sum()
    assert len(duckdb.read_parquet(path).filter("gm > 3")) > expected
    assert len(duckdb.read_parquet(path).filter(sql)) == expected
    assert len(pl.read_parquet(path).filter(eval(expression))) == expected


def test_every_table_is_described(built):
    manual = "".join(path.read_text() for path in ROOT.glob("docs/*.md"))
    names = (path.stem for path in (built / "results").glob("*.parquet"))
    assert [name for name in names if f"| `{name}`" not in manual] == []


def test_links_between_pages_lead_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("*/README.md")):
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            path = page.parent / target if target else page
            assert path.exists(), f"{page.name}: {target}"
            if anchor:
                titles = re.findall(r"^#+ (.*)", path.read_text().lower(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", x).replace(" ", "-") for x in titles]
