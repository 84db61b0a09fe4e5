"""Every decided claim can fail, and every one that does fail could pass."""

import pytest
from mutants import designs, models  # noqa: F401 (importing them registers their mutants)
from mutants.world import MUTANTS, World


@pytest.fixture(scope="module")
def usual(built):
    return built.table("audit/claims").set_index("id")


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("name", MUTANTS)
def test_a_mutant_moves_its_claims(name, built, usual, tmp_path, monkeypatch):
    world, mutant = World(built / "results", tmp_path, monkeypatch), MUTANTS[name]
    mutant.build(world)
    rows = {claim: world.judge(claim) for claim in mutant.fails + mutant.passes}
    # `would_be` is the verdict even where the mutant leaves a claim's conditions.
    assert [x for x in mutant.passes if rows[x]["would_be"] != "reproduced"] == []
    assert [
        x for x in mutant.fails if rows[x]["would_be"] not in ("partly", "not_reproduced")
    ] == []
    # A claim that fails anyway must at least notice the mutant.
    assert [x for x in rows if rows[x]["finding"] == usual.finding[x]] == []


def test_every_decided_claim_has_a_mutant_that_fails_it(usual):
    failed = {x for mutant in MUTANTS.values() for x in mutant.fails}
    assert set(usual.index[usual.verdict != "undecided"]) - failed == set()


def test_every_claim_that_fails_has_a_mutant_that_passes_it(usual):
    mended = {x for mutant in MUTANTS.values() for x in mutant.passes}
    assert set(usual.index[usual.verdict.isin(["partly", "not_reproduced"])]) == mended
