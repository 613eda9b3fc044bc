"""Loading an encoding into a `clingo.Control`, so that clingo's messages name the user's own files and lines."""

from __future__ import annotations

from collections.abc import Iterable

from clingo import Control, ast

from ._findings import Json


def _relocate(statement: ast.AST, file: str) -> None:
    """clingo calls each text that it parses `<string>`."""
    pending = [statement]
    while pending:
        node = pending.pop()
        if "location" in node.keys():
            begin, end = node.location
            node.location = ast.Location(begin._replace(filename=file), end._replace(filename=file))
        for key in node.child_keys:
            child = getattr(node, key)
            pending.extend([child] if isinstance(child, ast.AST) else child or [])


def _add_text(piece: Json, control: Control) -> None:
    statements: list[ast.AST] = []
    ast.parse_string(piece["text"], statements.append)
    # The first statement is the `#program base.` that clingo puts before any text.
    start = statements[0].location
    statements[0] = ast.Program(start, piece["part"], [ast.Id(start, name) for name in piece["parameters"]])
    with ast.ProgramBuilder(control) as builder:
        for statement in statements:
            if statement.ast_type.name != "Comment":
                _relocate(statement, piece["name"])
                builder.add(statement)


def add(pieces: Iterable[Json], control: Control) -> None:
    for piece in pieces:
        if piece["text"] is None:
            control.load(piece["name"])
        else:
            _add_text(piece, control)
