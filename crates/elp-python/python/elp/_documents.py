"""Pictures and reports, and how they and diffs show in a notebook."""

from __future__ import annotations

import pathlib
from collections.abc import Callable, Iterable
from html import escape

from . import _native
from ._call import call
from ._errors import Error
from ._findings import Json, problems_of
from ._options import Path

#: How long a notebook waits for a picture that nobody asked for.
PATIENCE = 2.0


class _Document:
    def __init__(self, reply: Json) -> None:
        self._document: _native.Document = reply["document"]

    def __str__(self) -> str:
        return self._document.text()

    def save(self, path: Path, *, force: bool = False) -> pathlib.Path:
        """Write the text as one file, whole or not at all. Replacing one needs `force`, and an input never is."""
        return pathlib.Path(call("save_document", [self._document], {"path": path, "force": force})["written"])


class Drawing(_Document):
    """A picture. Positive loops are amber, and cycles across modules are red.

    Attributes:
        nodes: Each has `label`, `mark` and `component`.
        edges: Each has `from` and `to`, which are positions in `nodes`, and `label` and `mark`.
    """

    def __init__(self, reply: Json, format: str) -> None:
        super().__init__(reply)
        self.format = format
        self.nodes: list[Json] = reply["nodes"]
        self.edges: list[Json] = reply["edges"]

    @property
    def text(self) -> str:
        """The picture in its format."""
        return str(self)

    def __repr__(self) -> str:
        return f"<elp.Drawing of {counted(len(self.nodes), 'node')} and {counted(len(self.edges), 'edge')}, as {self.format}>"

    def _repr_svg_(self) -> str | None:
        return self.text if self.format == "svg" else None


class Report(_Document):
    """One self-contained HTML page. It shows the rules before forgetting, so it contains the forgotten atoms.

    Attributes:
        problems: What is wrong with the join.
        guarantee, verified: What the result promises if something was forgotten, and whether that was checked.
    """

    def __init__(self, reply: Json) -> None:
        super().__init__(reply)
        self.problems = problems_of(reply)
        self.guarantee: str | None = reply["guarantee"]
        self.verified: bool = reply["verified"]

    @property
    def html(self) -> str:
        """The page."""
        return str(self)

    def __repr__(self) -> str:
        return f"<elp.Report: {counted(len(self.problems), 'problem')}, guarantee {self.guarantee}>"

    def _repr_html_(self) -> str:
        # In a frame, the page's styles and script cannot reach the notebook.
        return f'<iframe sandbox="allow-scripts" width="100%" height="600" srcdoc="{escape(self.html)}"></iframe>'


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def svg_if_small(draw: Callable[[], Drawing]) -> str | None:
    """With `None`, a notebook falls back on the `repr`."""
    try:
        drawing = draw()
    except Error:
        return None
    return drawing.text if drawing.nodes else None


#: The colours are translucent, to suit light and dark themes.
_LINE_STYLES = {
    "+": "background: #2ea04330",
    "-": "background: #f8514930",
    "@": "opacity: 0.6",
}


#: For each byte that `surrogateescape` holds, the letter of Latin-1.
_LETTERS = {0xDC00 + byte: byte for byte in range(0x80, 0x100)}


def diff_html(summary: str, diff: str, remarks: Iterable[str] = ()) -> str:
    lines = [f'<span style="display: block; background: #d2992230">{escape(remark)}\n</span>' for remark in remarks]
    for line in diff.translate(_LETTERS).removesuffix("\n").split("\n"):
        style = "font-weight: bold" if line.startswith(("--- ", "+++ ")) else _LINE_STYLES.get(line[:1], "")
        lines.append(f'<span style="display: block; {style}">{escape(line)}\n</span>')
    # MathJax passes over <pre> and <code>, so a `$` of the user's stays text.
    return f"<div><code>{escape(summary)}</code><pre>{''.join(lines)}</pre></div>"
