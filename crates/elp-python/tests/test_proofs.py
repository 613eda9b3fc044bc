"""Proofs for every instance, with the z3 that pip installs."""

import pickle

import elp
import pytest

HELPER = "h(X) :- d(X), X > 1. o(X) :- h(X). #show o/1."
LEFT = "r(X,Y) :- e(X,Y).\nr(X,Z) :- r(X,Y), e(Y,Z).\n"
RIGHT = "r(X,Y) :- e(X,Y).\nr(X,Z) :- e(X,Y), r(Y,Z).\n"


def encoding(text, **settings):
    return elp.parse(text, source=True, **settings)


def test_a_result_is_proved_only_when_that_is_asked(monkeypatch):
    monkeypatch.delenv("ELP_PROVER", raising=False)
    proved = encoding(HELPER).forget("h/1", prove=True)
    assert (proved.verified, proved.proved, proved.unproved) == (True, True, [])
    assert not encoding(HELPER).forget("h/1").proved


def test_what_is_left_open_has_its_line():
    answer = elp.equivalent(encoding(LEFT), encoding(RIGHT), size=2)
    assert answer.holds and not answer.proved and answer.unproved[0].line == 2
    with pytest.raises(elp.LimitReached) as raised:
        elp.equivalent(encoding(LEFT), encoding(RIGHT), size=2, prove=True)
    assert pickle.loads(pickle.dumps(raised.value)).unproved == answer.unproved


def test_a_proof_needs_a_prover(tmp_path):
    with pytest.raises(elp.InputError, match="needs a prover"):
        encoding(HELPER, prover=tmp_path / "none").forget("h/1", prove=True)


def test_the_strong_mode_compares_beside_any_rules():
    sides = [encoding("p(X) :- d(X). q(X) :- p(X)."), encoding("p(X) :- d(X). q(X) :- d(X).")]
    assert elp.equivalent(*sides).proved
    assert not elp.equivalent(*sides, mode="strong")


def test_files_are_compared_with_an_earlier_folder(tmp_path):
    (tmp_path / "before").mkdir()
    (tmp_path / "before" / "a.lp").write_text(HELPER)
    for rule, holds in [("o(X) :- d(X), 1 < X.", True), ("o(X) :- d(X).", False)]:
        (tmp_path / "a.lp").write_text(rule + " #show o/1.")
        answer = elp.load(tmp_path / "a.lp", source=True).against(tmp_path / "before")
        assert (answer.holds, answer.proved) == (holds, holds)
