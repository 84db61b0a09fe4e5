"""A report that was edited under an earlier release compiles, and shows the user's text."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from spectral_pi.audit.summary import KINDS
from spectral_pi.latex.tex import compile_in_place

# The keys that each release's default build defined.
KEYS = Path(__file__).parents[1] / "data/released_report"
ROWS = {f"ledger.{kind}" for kind in KINDS}  # these can stand only inside `table.ledger`
UNRESOLVED = r"(?m)^LaTeX Warning: .*(?:undefined|multiply).*"
ONCE = ("Gauss–Lucas", "The original’s tuning is sound", "with Snakemake", "TABLE I ", "Fig. 14. ")


def edited(released):
    """Return each of a release's LaTeX files with a word of the user's, and those words."""
    files, words = {}, {}
    for path in sorted((released / "paper").rglob("*.*")):
        name = path.relative_to(released / "paper")
        word = f"Mine{re.sub('[_/]', '', str(name.with_suffix('')))}X"
        text = path.read_text()
        if path.suffix == ".sty":
            text += rf"\AddToHookNext{{env/abstract/after}}{{\par\noindent {word}\par}}"
        elif name.parent == Path():
            text = text.replace(r"\maketitle", rf"\maketitle\noindent {word}\par")
        else:
            text += f"\n\\mbox{{{word}}}\n"
        files[name], words[name] = text.encode(), word
    return files, words


def compiled(built, files, name="main"):
    done = compile_in_place(built / f"paper/{name}.tex", files)
    assert re.findall(UNRESOLVED, done.log) == []
    text = subprocess.check_output(["pdftotext", "-raw", "-", "-"], input=done.pdf).decode()
    return " ".join(text.replace("-\n", "").split())


def document_of(name):
    return "supplement" if name.parts[0].startswith("supplement") else "main"


def check(built, released, kept):
    files, words = edited(released)
    for document in {document_of(name) for name in kept}:
        text = compiled(built, {name: files[name] for name in kept}, document)
        phrases = [words[name] for name in kept if document_of(name) == document]
        phrases += ONCE if document == "main" else ["TABLE S1 "]
        assert {x: text.count(x) for x in phrases} == dict.fromkeys(phrases, 1)


@pytest.mark.parametrize("main", ["kept", "renewed"])
@pytest.mark.slow
def test_a_folder_with_every_section_edited(tex, built, released, main):
    files, _ = edited(released)
    check(built, released, [x for x in files if main == "kept" or x.stem != "main"])


@pytest.mark.slow
def test_a_folder_with_any_one_file_edited(tex, built, released):
    for name in edited(released)[0]:
        check(built, released, [name])


@pytest.mark.slow
def test_a_moved_section_that_todays_main_file_lists_is_shown_once(tex, built):
    last = r"\input{sections/conclusion}"
    main = (built / "paper/main.tex").read_text().replace(last, r"\input{sections/evidence}" + last)
    files = {Path("main.tex"): main.encode(), Path("sections/evidence.tex"): b"MineX"}
    assert compiled(built, files).count("MineX") == 1


@pytest.mark.slow
def test_the_supplement_reads_no_text_of_the_report(tex, built, released):
    texts = (x for x in edited(released)[0] if document_of(x) == "main")
    shared = {Path("replication.sty"), Path("released.sty")}
    broken = dict.fromkeys(set(texts) - shared, rb"\undefined")
    assert "Our test" in compiled(built, broken, "supplement")


@pytest.mark.slow
def test_every_released_key_and_macro_resolves(tex, built, released):
    uses = [r"\onecolumn\inputifbuilt{extension}{absent}\sectionref{proof}"]
    uses += [r"\completeoldmain\verdict{scaling}\evidence{scaling}\ifval{left}{\literal{a}}{}"]
    for key in sorted(
        {"list.not_reproduced", *(KEYS / f"{released.name}.txt").read_text().split()}
    ):
        name = key.removeprefix("raw.")
        use = rf"\val{{{key}}}\par" if name == key else rf"\when{{\raw{{{name}}}}}{{}}{{}}"
        uses += [use] * (key not in ROWS)
        uses += [rf"\ifval{{{key}}}{{}}{{\MISSING{{{key}}}}}"]
    text = compiled(built, {Path("sections/conclusion.tex"): "\n".join(uses).encode()})
    claims = built.table("audit/claims").set_index("id")
    assert claims.loc["fourth_order_integral", "verdict"] == "not_reproduced"
    assert re.search(r"• The integral[^•]*fourth[^•]*\(Sec\. III\)", text)


@pytest.mark.slow
def test_reproduce_keeps_an_edited_report(tex, built, project, released):
    """The folder has a release's sources and record, so `reproduce` must tell which were edited."""
    for path in (project / "paper").iterdir():
        if path.name not in ("figures", "generated"):
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    unpack = "import pathlib, spectral_pi.cli.project as p; p.unpack(pathlib.Path())"
    project.python("-c", unpack, source=released / "src")
    files, words = edited(released)
    kept = [Path("main.tex"), Path("sections/results.tex"), Path("sections/evidence.tex")]
    kept = [name for name in kept if name in files]
    for name in kept:
        (project / "paper" / name).write_bytes(files[name])
    command = "from spectral_pi.cli.main import main; main()"
    project.python("-c", command, "reproduce", ".", "paper", source=built / "src")
    text = subprocess.check_output(["pdftotext", project / "paper/main.pdf", "-"], text=True)
    assert [words[name] for name in kept if words[name] not in text] == []
    assert not (project / "paper/sections/extension.tex").exists()
    assert (project / "paper/supplement.pdf").is_file()
