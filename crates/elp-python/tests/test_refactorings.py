"""The refactorings of an encoding give what the commands give."""

from pathlib import Path

import elp
import pytest
from support import command

SHIFTS = "shifts/shifts.lp"


def test_rename_and_extract() -> None:
    encoding = elp.load(SHIFTS, source=True)
    renamed = encoding.rename("works/2", "on_duty", prove=True)
    assert (renamed.old, renamed.new, renamed.proved) == ("works/2", "on_duty/2", True)
    assert renamed.diff == command(f"rename {SHIFTS} -a works/2 --as on_duty --diff")

    extracted = encoding.forget("works/2").encoding.extract("assign(P,S), shift(S,D)", "works", prove=True)
    assert (extracted.predicate, len(extracted.used), extracted.left, extracted.proved) == ("works/2", 1, [], True)
    with pytest.raises(elp.Refused, match="taken"):
        encoding.rename("works/2", "assign")


def test_split_and_join() -> None:
    parts = elp.load("delivery/delivery.lp", source=True).split(prove=True)
    assert parts.proved and len(parts.modules) > 1 and parts.encoding.check() == []
    joined = parts.encoding.join(prove=True)
    assert elp.equivalent(elp.parse(joined.program, source=True), "delivery/delivery.lp", prove=True, costs=True)
    assert ("roads", "step/2", "roads_step/2") in elp.load("networks/system.json", source=True).join().renamed


def test_the_advice_is_followed_in_place() -> None:
    files = ["timetable/schedule.lp", "timetable/rules.lp", "timetable/wishes.lp"]
    encoding = elp.load(files, source=True)
    assert [one.predicate for one in encoding.explain() if one.recommended] == ["clash/1"]
    assert "clash/1" in encoding.forget(all_hidden=True, max_growth=0, in_place=True).forgotten
    assert "clash" not in Path(files[1]).read_text()


def test_a_notebook_shows_whether_a_result_is_proved() -> None:
    encoding = elp.load(SHIFTS, source=True)
    assert "proved for every instance" in encoding.forget("works/2", prove=True)._repr_html_()
    assert "proved" not in encoding.forget("works/2")._repr_html_()
