"""How values show at the prompt and in a notebook."""

import json
from html.parser import HTMLParser
from xml.etree import ElementTree

import elp
from support import STAFFING

MARKUP = "</pre></text><script>alert(1)</script><img src=x>&amp;"


class Page(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.tags: list[tuple[str, dict[str, str | None]]] = []
        self.text = ""
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data: str) -> None:
        self.text += data


def texts_of(svg: str) -> str:
    picture = ElementTree.fromstring(svg)
    assert not any(element.tag.endswith(("script", "img")) for element in picture.iter())
    return "".join(picture.itertext())


def test_a_system_shows_as_its_picture() -> None:
    assert "personnel" in texts_of(elp.load(STAFFING)._repr_svg_())
    assert "covered/1" in texts_of(elp.load("shifts/shifts.lp", source=True)._repr_svg_())
    assert "q/1" in texts_of(elp.parse("p :- q(1). q(1).")._repr_svg_())


def test_names_in_a_picture_stay_text() -> None:
    atom = 'p("<script>&")'
    system = elp.parse(json.dumps({"modules": [{"name": "<img src=x>", "program": f"{atom}.", "output": ["p/1"]}]}))
    assert "<img src=x>" in texts_of(system._repr_svg_())
    assert atom in texts_of(system.graph("svg", by="atoms")._repr_svg_())


def test_what_is_too_large_to_draw_shows_as_its_repr() -> None:
    assert elp.parse("".join(f"a{i} :- a{i + 1}." for i in range(500)))._repr_svg_() is None
    assert elp.parse("a.").graph("dot")._repr_svg_() is None


def test_a_source_result_shows_as_its_diff_with_the_users_text_escaped() -> None:
    result = elp.parse(f'% {MARKUP}\nh("{MARKUP}").\np(X) :- h(X).\n').forget("h/1", source=True)
    page = Page(result._repr_html_())
    assert {tag for tag, _ in page.tags} == {"div", "code", "pre", "span"}
    assert page.text.endswith(result.diff) and result.diff.count(MARKUP) == 3


def test_a_report_shows_in_a_frame_that_cannot_reach_the_notebook() -> None:
    report = elp.parse(f'p("{MARKUP}").').report()
    [(tag, attributes)] = Page(report._repr_html_()).tags
    assert (tag, attributes["sandbox"], attributes["srcdoc"]) == ("iframe", "allow-scripts", report.html)


def test_a_repr_is_short_and_says_what_matters() -> None:
    system = elp.load(STAFFING)
    assert repr(system) == "<elp.System: 62 rules in personnel, planning, payroll>"
    assert repr(system.encoding) == "<elp.Encoding of 'staffing/system.json'>"
    assert repr(system.hide("badge/1", verify=True)) == "<elp.Hidden: 62 -> 62 rules; strong, verified>"
    assert repr(system.forget("works/2", source=True)).startswith("<elp.SourceForgotten: forgot works/2; ")
    values = [system.split(), system.reconfigure("available/2"), system.explain("available/2"), system.graph()]
    for value in [*values, system.report(), elp.equivalent(elp.parse("a."), elp.parse("b."))]:
        assert len(repr(value)) < 160 and " at 0x" not in repr(value)
