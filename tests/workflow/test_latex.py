"""LaTeX that compiles by hand compiles here, and each picture goes under its own label."""

import json
import os
import re
import shutil
import subprocess
import tarfile
from datetime import date
from pathlib import Path

import pytest

from spectral_pi.errors import UserError
from spectral_pi.latex import manuscript
from spectral_pi.latex.tex import DOCUMENTS, compile_in_place, compile_pdf
from spectral_pi.storage.atomic import write
from spectral_pi.storage.job import Job

ORIGINAL = Path(__file__).parents[1] / "data/original.tex"
PICTURE = r"\includegraphics[width=4cm]{ }"
POLES, STEPS = r"\caption{Poles.}\label{fig:dom_pole}", r"\caption{Steps.}\label{fig:opt-step}"
DRAWN = "Published window"  # words inside the picture of the poles
BOOK = "@book{k, author={The Tests}, title={A Stand-In}, publisher={None}, year=2000}"
CITING = r"See~\cite{k}.\bibliographystyle{IEEEtran}\bibliography{%s}"


def text_of(pdf):
    return " ".join(subprocess.check_output(["pdftotext", pdf, "-"], text=True).split())


def inside(name, *parts):
    width = "{5cm}" * (name in ("minipage", "subfigure"))
    return rf"\begin{{{name}}}{width}" + "\n".join(parts) + rf"\end{{{name}}}"


def figure(*parts):
    return inside("figure", *parts)


def document(body, preamble=""):
    return rf"\documentclass{{IEEEtran}}\usepackage{{graphicx,url}}{preamble}" + inside(
        "document", body
    )


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (figure(*(inside("minipage", PICTURE, x) for x in (POLES, STEPS))), "dom_pole opt_step"),
        (figure(PICTURE, POLES, PICTURE, STEPS), "dom_pole opt_step"),
        (figure(POLES, PICTURE, STEPS, PICTURE), "dom_pole opt_step"),
        (figure(inside("center", PICTURE), POLES), "dom_pole"),
        (figure(r"\label{fig:dom_pole}", PICTURE, r"\caption{Poles.}"), "dom_pole"),
        (figure(inside("subfigure", PICTURE, r"\caption{A photo.}"), POLES), "blank"),
        (figure(rf"\subfloat[\label{{fig:opt_step}}]{{{PICTURE}}}", POLES), "opt_step"),
        (figure(rf"\subfloat[A photo]{{{PICTURE}}}", PICTURE, POLES), "blank dom_pole"),
        (
            figure(inside("minipage", PICTURE), inside("minipage", r"\rule{1em}{1em}", POLES)),
            "blank",
        ),
        (figure(inside("minipage", PICTURE), inside("minipage", r"\centering", POLES)), "dom_pole"),
        (figure(PICTURE, PICTURE, POLES), "dom_pole blank"),
        (figure(POLES, PICTURE, STEPS), "blank"),
        (figure(PICTURE) + figure(POLES), "blank"),
        (PICTURE + figure(PICTURE, POLES), "blank dom_pole"),
        (figure(PICTURE, r"\url{a%20b}" + POLES), "dom_pole"),
        (figure(PICTURE, r"\href{a%20b}{c}" + POLES), "dom_pole"),
        (figure("% " + STEPS, PICTURE, r"\caption{5\%.\label{dom_pole}}"), "dom_pole"),
        (inside("verbatim", figure(PICTURE, POLES)) + rf"\verb|{PICTURE}|", ""),
        (inside("lstlisting", "50% $", PICTURE) + figure(PICTURE, STEPS), "opt_step"),
    ],
)
def test_a_picture_gets_its_own_label_or_none(body, expected):
    filled = manuscript.fill(document(body), ["dom_pole", "opt_step"], Path())
    found = [name or "blank" for name in re.findall(r"figures/(\w+)|\\mbox", filled.text)]
    assert found == expected.split()
    assert sum("left blank" in text for text in filled.warnings) == found.count("blank")


CASES = {
    "distribution's bibliography": (
        {"ms.tex": document(CITING % "IEEEabrv,refs"), "refs.bib": BOOK},
        "See [1]. R",
    ),
    "bbl alone": (
        {
            "ms.tex": document(CITING % "refs"),
            "ms.bbl": r"\begin{thebibliography}{1}\bibitem{k}Kept.\end{thebibliography}",
        },
        "[1] Kept.",
    ),
    "stale bbl": (
        {"ms.tex": document(CITING % "../refs"), "../refs.bib": BOOK, "ms.bbl": "Stale"},
        "A Stand-In",
    ),
    "included figure": (
        {
            "ms.tex": document(r"\include{ch/one}"),
            "ch/one.tex": r"\input{../two}",
            "../two.tex": figure(PICTURE, POLES),
        },
        DRAWN,
    ),
    "graphicspath": (
        {
            "ms.tex": document(r"\includegraphics{pic}", r"\graphicspath{{./img/}}"),
            "img/pic.pdf": None,
        },
        DRAWN,
    ),
    "picture in a macro": (
        {"ms.tex": document(r"Text \pic", rf"\newcommand{{\pic}}{{{PICTURE}}}")},
        "a macro makes 1",
    ),
    "duplicate label": (
        {"ms.tex": document(2 * figure(PICTURE, POLES))},
        "the label dom_pole is on 2",
    ),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_a_manuscript_compiles_as_by_hand_and_its_folder_is_untouched(
    tex, built, tmp_path, capsys, case
):
    files, expected = CASES[case]
    poles, folder = built / "paper/figures/dom_pole.pdf", tmp_path / "theirs/paper"
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode() if text else poles.read_bytes())
    before = {x: x.read_bytes() for x in folder.parent.rglob("*.*")}
    job = Job({"paper.source": str(folder / "ms.tex")}, [poles], [tmp_path / "main.pdf"])
    manuscript.run(job)
    assert expected in text_of(tmp_path / "main.pdf") + capsys.readouterr().err
    assert {x: x.read_bytes() for x in folder.parent.rglob("*.*")} == before
    assert set(before) <= job.sources


def run_manuscript(built, folder, name, text):
    (folder / name).write_text(text)
    poles = built / "paper/figures/dom_pole.pdf"
    job = Job({"paper.source": str(folder / name)}, [poles], [folder / "out/main.pdf"])
    manuscript.run(job)
    return job, text_of(folder / "out/main.pdf")


@pytest.mark.slow
def test_our_picture_does_not_hide_the_authors_of_the_same_name(tex, built, tmp_path):
    (tmp_path / "figures").mkdir()
    shutil.copy(built / "paper/figures/bode_optimal.pdf", tmp_path / "figures/dom_pole.pdf")
    body = r"\includegraphics{figures/dom_pole}" + figure(PICTURE, POLES)
    job, text = run_manuscript(built, tmp_path, "ms.tex", document(body))
    assert (text.count(DRAWN), text.count("Magnitude")) == (1, 1)
    assert tmp_path / "IEEEtran.cls" in job.sources  # a local one would change the PDF


@pytest.mark.parametrize("stem", ["my.paper", "my paper"])
@pytest.mark.slow
def test_a_bibliography_may_be_named_after_the_job(tex, built, tmp_path, stem):
    (tmp_path / f"{stem}.bib").write_text(BOOK)
    source = document(CITING % r"\jobname")
    assert "See [1]" in run_manuscript(built, tmp_path, f"{stem}.tex", source)[1]


@pytest.mark.slow
def test_today_is_today_and_an_undated_document_has_the_same_bytes_on_any_day(tex, monkeypatch):
    def compiled(body):
        return compile_pdf({Path("main.tex"): document(body).encode()})

    days = [date.today()]
    log = compiled(r"\typeout{ON \today.}Text")[1]
    days.append(date.today())  # in case midnight has passed
    assert any(f"ON {day:%B} {day.day}, {day.year}." in log for day in days)
    now = compiled("Text")[0]
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400000")
    monkeypatch.setenv("FORCE_SOURCE_DATE", "1")
    assert compiled("Text")[0] == now
    assert "ON September 27, 1972." in compiled(r"\typeout{ON \today.}Text")[1]


def pdf_of(words):
    return compile_pdf({Path("main.tex"): document(words).encode()})[0]


def snapshot(folder):
    return {x: x.is_file() and (x.read_bytes(), x.stat().st_mtime_ns) for x in folder.rglob("*")}


@pytest.mark.slow
def test_nothing_that_tex_starts_writes_into_the_authors_folder(tex, tmp_path, monkeypatch):
    """Each stand-in for an EPS file is a PDF already, so the converter only has to copy it."""
    for program in ("repstopdf", "gs"):
        write(tmp_path / "bin" / program, '#!/bin/sh\ncp "$2" "${1#--outfile=}"\n')
        (tmp_path / "bin" / program).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}:{os.environ['PATH']}")
    folder, fresh = tmp_path / "theirs/paper", pdf_of("Fresh")
    pictures = ("img/p.eps", "img/deep/é q", "top.eps", "../shared/r.eps")
    for name in pictures:
        write((folder / name).with_suffix(".eps"), fresh)
    write(folder / "top-eps-converted-to.pdf", pdf_of("Stale"))
    os.utime(folder / "top-eps-converted-to.pdf", (0, 0))
    write(folder / "old.idx", "\\indexentry{word}{1}\n")
    write(folder / "old.ind", "The author's index.")
    write(folder / "spectral-pi-output/mine.txt", "The author's own.")
    body = "".join(rf"\includegraphics[width=2cm]{{{name}}}\par " for name in pictures)
    write(folder / "ms.tex", document(body + r"\immediate\write18{makeindex old.idx}"))
    before = snapshot(folder.parent)
    job = Job({"paper.source": str(folder / "ms.tex")}, [], [tmp_path / "out/main.pdf"])
    manuscript.run(job)
    assert snapshot(folder.parent) == before
    assert re.findall("Fresh|Stale", text_of(tmp_path / "out/main.pdf")) == ["Fresh"] * 4
    assert folder / "img/p.eps" in job.sources


@pytest.mark.slow
def test_without_a_converter_an_earlier_conversion_must_do(tex, tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda program: None)
    write(tmp_path / "img/p.eps", "%!PS")
    tree = {Path("main.tex"): document(r"\includegraphics[width=2cm]{img/p.eps}").encode()}
    with pytest.raises(UserError, match=r"img/p\.eps is an EPS picture(?s:.*)ghostscript"):
        compile_pdf(tree, tmp_path)
    write(tmp_path / "img/p-eps-converted-to.pdf", pdf_of("Earlier"))
    os.utime(tmp_path / "img/p-eps-converted-to.pdf", (0, 0))
    write(tmp_path / "out.pdf", compile_pdf(tree, tmp_path)[0])
    assert "Earlier" in text_of(tmp_path / "out.pdf")


@pytest.mark.slow
def test_a_latex_error_names_its_file_and_keeps_the_log(tex, project):
    project.append("paper/supplement/extension.tex", "\n\\badmacro\n")
    output = project.run("paper", succeeds=False)
    assert re.search(r"supplement/extension\.tex:\d+: Undefined control sequence", output)
    assert "IEEEtran.cls" in (project / re.search(r"Its whole log: (.*)", output)[1]).read_text()


@pytest.mark.slow
def test_an_edit_to_any_file_that_tex_read_reruns_the_manuscript(tex, project, tmp_path):
    (tmp_path / "ms.tex").write_text(document(r"\input{part}", r"\usepackage{local}"))
    (tmp_path / "part.tex").write_text(r"First \word.")
    (tmp_path / "local.sty").write_text(r"\def\word{draft}")
    target = ("manuscript", "--config", f"paper={{source: {tmp_path}/ms.tex}}")
    project.run(*target)
    assert project.planned(*target) == set()
    for name, text, expected in (
        ("part.tex", r"Second \word.", "Second draft."),
        ("local.sty", r"\def\word{proof}", "Second proof."),
    ):
        (tmp_path / name).write_text(text)
        project.run(*target)
        assert expected in text_of(project / "results/manuscript/main.pdf")


@pytest.mark.slow
def test_the_original_is_filled_in_whatever_its_name(tex, project, tmp_path):
    source = Path(shutil.copy(ORIGINAL, tmp_path / "l'original $HOME é.tex"))
    output = project.run("manuscript", "--config", f'paper={{source: "{source}"}}')
    assert source.read_bytes() == ORIGINAL.read_bytes()
    assert re.search(r"(?s)Warning.*photo.*Warning.*refs\.bib", output)
    assert DRAWN in text_of(project / "results/manuscript/main.pdf")
    filled = (project / "results/manuscript/main.tex").read_text()
    assert re.findall(r"figures/(\w+)", filled) == ["opt_gain", "dom_pole"]


@pytest.mark.slow
def test_the_report_and_its_archive_take_the_users_own_files(tex, project):
    main = project / "paper/main.tex"
    text = main.read_text().replace(r"\begin{document}", r"\usepackage{house}\begin{document}")
    main.write_text(text.replace(r"\end{document}", r"\input{appendix}\end{document}"))
    (project / "paper/house.sty").write_text(r"\def\motto{Festina}")
    (project / "paper/appendix.tex").write_text(r"\motto{} lente.")
    project.run("paper", "arxiv")
    assert "Festina lente" in text_of(project / "paper/main.pdf")
    with tarfile.open(project / "results/arxiv.tar.gz") as archive:
        tree = {Path(member.name): archive.extractfile(member).read() for member in archive}
    assert json.loads(tree[Path("00README.json")])["sources"] == [
        {"filename": "main.tex", "usage": "toplevel"},
        {"filename": "supplement.tex", "usage": "toplevel"},
    ]
    for name in DOCUMENTS:
        alone = compile_in_place(project.root.parent / f"elsewhere/{name}.tex", tree)
        assert alone.pdf == (project / f"paper/{name}.pdf").read_bytes()
    assert project.planned("paper", "arxiv") == set()
    project.append("paper/house.sty", "% edited")
    assert project.planned("paper", "arxiv") >= {"paper", "arxiv"}
