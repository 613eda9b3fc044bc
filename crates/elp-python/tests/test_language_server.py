"""`elp lsp`, through the client of pytest-lsp. The files have CRLF, and characters of two UTF-16 units."""

import asyncio
import json
import subprocess
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pytest_lsp import ClientServerConfig, LanguageClient
from support import ELP, by_clingo

FILES = {
    "main.lp": '#include "rules.lp".\r\n% Wer ist beschäftigt?\r\nbusy(T,S) :- at(C,S), teaches(T,C).\r\n'
    "{ at(C,S) : slot(S) } = 1 :- course(C).\r\n#show at/2.\r\n",
    "rules.lp": ':- T != "🙂é", busy(T,S), away(T,S).\r\n',
}
INSTANCE = "course(a). slot(1..2). teaches(t,a). away(t,1)."
asynchronous = pytest.mark.asyncio


def uri(name: str) -> str:
    return Path(name).absolute().as_uri()


def on_disk(name: str) -> str:
    return Path(name).read_bytes().decode()


def position(text: str, offset: int) -> types.Position:
    before = text[:offset].split("\n")
    return types.Position(len(before) - 1, len(before[-1].encode("utf-16-le")) // 2)


def span(text: str, part: str) -> types.Range:
    start = text.index(part)
    return types.Range(position(text, start), position(text, start + len(part)))


def at(name: str, word: str, text: str = "") -> dict[str, Any]:
    return {"text_document": types.TextDocumentIdentifier(uri(name)), "position": span(text or FILES[name], word).start}


def applied(edit: types.WorkspaceEdit, texts: dict[str, str]) -> dict[str, str]:
    result = dict(texts)
    for change in edit.document_changes:
        name = change.text_document.uri.rpartition("/")[2]
        text = texts.get(name) or on_disk(name)
        offsets = {str(position(text, offset)): offset for offset in range(len(text) + 1)}
        for one in reversed(change.edits):
            text = text[: offsets[str(one.range.start)]] + one.new_text + text[offsets[str(one.range.end)] :]
        result[name] = text
    return result


async def opened(client: LanguageClient, name: str, text: str) -> list[types.Diagnostic]:
    client.diagnostics.pop(uri(name), None)
    client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(uri(name), "clingo", 1, text)))
    return await published(client, name)


async def published(client: LanguageClient, name: str) -> list[types.Diagnostic]:
    while uri(name) not in client.diagnostics:
        await asyncio.wait_for(client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS), 60)
    return list(client.diagnostics[uri(name)])


@pytest_lsp.fixture(config=ClientServerConfig(server_command=[ELP, "lsp"]))
async def client(lsp_client: LanguageClient, examples: None) -> AsyncIterator[None]:
    for name, text in FILES.items():
        Path(name).write_bytes(text.encode())
    actions = types.CodeActionClientCapabilities(resolve_support=types.ClientCodeActionResolveOptions(["edit"]))
    capabilities = types.ClientCapabilities(
        text_document=types.TextDocumentClientCapabilities(code_action=actions),
        workspace=types.WorkspaceClientCapabilities(workspace_edit=types.WorkspaceEditClientCapabilities(True)),
    )
    await lsp_client.initialize_session(types.InitializeParams(capabilities, root_uri=uri(".")))
    yield
    await lsp_client.shutdown_session()


@asynchronous
async def test_diagnostics_follow_the_unsaved_text(client: LanguageClient) -> None:
    assert await opened(client, "rules.lp", FILES["rules.lp"]) == []
    text = ':- "🙂" = T, bussy(T,S), not away(T,Q).\r\nx :- ,.\r\n'
    whole = types.TextDocumentContentChangePartial(span(FILES["rules.lp"], FILES["rules.lp"]), text)
    client.diagnostics.clear()
    client.text_document_did_change(
        types.DidChangeTextDocumentParams(types.VersionedTextDocumentIdentifier(2, uri("rules.lp")), [whole])
    )
    undefined, unsafe, syntax = await published(client, "rules.lp")
    assert (undefined.code, undefined.range) == ("undefined", span(text, "bussy")) and "busy/2" in undefined.message
    assert (unsafe.code, unsafe.range) == ("unsafe", span(text, "Q"))
    assert (syntax.code, syntax.range.start.line) == ("syntax", 1)
    found = await client.text_document_definition_async(types.DefinitionParams(**at("main.lp", "at(C,S),")))
    assert [one.range.start.line for one in found] == [3]


@asynchronous
async def test_the_problems_of_a_manifest_stand_at_their_rules(client: LanguageClient) -> None:
    text = "% é\r\n" + on_disk("networks/trip.lp") + "drivable(ash).\r\n"
    [problem] = await opened(client, "networks/trip.lp", text)
    assert (problem.code, problem.range) == ("input-defined", span(text, "drivable(ash)."))


@asynchronous
async def test_definitions_and_references_cross_files(client: LanguageClient) -> None:
    defined = types.Location(uri("main.lp"), span(FILES["main.lp"], "busy"))
    read = types.Location(uri("rules.lp"), span(FILES["rules.lp"], "busy"))
    assert await client.text_document_definition_async(types.DefinitionParams(**at("rules.lp", "busy"))) == [defined]
    for with_definition, expected in [(False, [read]), (True, [defined, read])]:
        asked = types.ReferenceParams(types.ReferenceContext(with_definition), **at("main.lp", "busy"))
        assert sorted(await client.text_document_references_async(asked), key=lambda one: one.uri) == expected


@asynchronous
async def test_symbols_completion_and_hover(client: LanguageClient) -> None:
    document = types.TextDocumentIdentifier(uri("main.lp"))
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(document))
    assert [symbol.name for symbol in symbols] == ["busy/2", "at/2"]
    found = await client.workspace_symbol_async(types.WorkspaceSymbolParams("busy"))
    assert uri("main.lp") in [symbol.location.uri for symbol in found]
    items = await client.text_document_completion_async(types.CompletionParams(**at("rules.lp", "way(T")))
    assert {"busy/2", "teaches/2"} <= {item.label for item in items}
    hover = await client.text_document_hover_async(types.HoverParams(**at("rules.lp", "busy")))
    assert all(words in hover.contents.value for words in ["Wer ist beschäftigt?", "hidden", "unfold"])


@asynchronous
async def test_rename(client: LanguageClient) -> None:
    place = at("rules.lp", "busy")
    prepared = await client.text_document_prepare_rename_async(types.PrepareRenameParams(**place))
    assert prepared == span(FILES["rules.lp"], "busy")
    edit = await client.text_document_rename_async(types.RenameParams(new_name="in_class", **place))
    assert applied(edit, FILES) == {name: text.replace("busy", "in_class") for name, text in FILES.items()}
    with pytest.raises(JsonRpcException, match="taken"):
        await client.text_document_rename_async(types.RenameParams(new_name="away", **place))
    await opened(client, "host.lp", '#script (python)\nname = "busy"\n#end.\n')
    with pytest.raises(JsonRpcException, match="script"):
        await client.text_document_rename_async(types.RenameParams(new_name="in_class", **place))


async def carried_out(client: LanguageClient, kind: str, name: str, selection: types.Range) -> types.WorkspaceEdit:
    context = types.CodeActionContext([], only=[kind])
    asked = types.CodeActionParams(types.TextDocumentIdentifier(uri(name)), selection, context)
    [action] = await client.text_document_code_action_async(asked)
    assert action.edit is None
    return (await client.code_action_resolve_async(action)).edit


def answers_of(texts: dict[str, str]) -> object:
    return by_clingo(texts["main.lp"].replace('#include "rules.lp".', ""), texts["rules.lp"], INSTANCE)


@asynchronous
async def test_inline_works_on_the_unsaved_text_and_touches_no_file(client: LanguageClient) -> None:
    texts = FILES | {"rules.lp": FILES["rules.lp"] + ":~ busy(T,S). [S,T]\r\n"}
    await opened(client, "rules.lp", texts["rules.lp"])
    result = applied(await carried_out(client, "refactor.inline", "rules.lp", span(texts["rules.lp"], "busy")), texts)
    assert "busy" not in "".join(result.values()) and "\n" not in "".join(result.values()).replace("\r\n", "")
    assert answers_of(result) == answers_of(texts) != []
    assert client.messages == [] and {name: on_disk(name) for name in FILES} == FILES


@asynchronous
async def test_extract(client: LanguageClient) -> None:
    selection = span(FILES["rules.lp"], "busy(T,S), away(T,S)")
    result = applied(await carried_out(client, "refactor.extract", "rules.lp", selection), FILES)
    assert ":- busy(T,S), away(T,S)." in result["rules.lp"] and answers_of(result) == answers_of(FILES)


@asynchronous
async def test_no_script_runs(client: LanguageClient) -> None:
    text = "#script (python)\nopen('ran', 'w')\n#end.\nhelp(X) :- d(X).\no(X) :- help(X).\n#show o/1.\n"
    await opened(client, "apart/script.lp", text)
    edit = await carried_out(client, "refactor.inline", "apart/script.lp", span(text, "help"))
    assert edit.document_changes and not Path("ran").exists()


def framed(message: object) -> bytes:
    body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Bare:
    """A client that sends what no real one would."""

    def __init__(self, server: "subprocess.Popen[bytes]", capabilities: dict[str, Any]) -> None:
        self.server, self.notices = server, []
        self.greeting = self.ask("initialize", {"capabilities": capabilities})["result"]

    def send(self, message: object) -> None:
        self.server.stdin.write(framed(message))
        self.server.stdin.flush()

    def answer(self) -> dict[str, Any]:
        while True:
            length = int(self.server.stdout.readline().split()[1])
            message = json.loads(self.server.stdout.read(2 + length))
            if message.get("id") == 1:
                return message
            self.notices.append(message)

    def ask(self, method: str, params: object) -> dict[str, Any]:
        self.send({"id": 1, "method": method, "params": params})
        return self.answer()


def started(*options: str) -> "subprocess.Popen[bytes]":
    Path("a.lp").write_text('h("é") :- d(_). o(X) :- h(X). #show o/1.\n', encoding="utf-8")
    return subprocess.Popen([ELP, "lsp", *options], stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def inlining() -> dict[str, Any]:
    start = {"line": 0, "character": 0}
    data = {"uri": uri("a.lp"), "range": {"start": start, "end": start}, "version": None}
    return {"title": "Inline h/1", "kind": "refactor.inline", "data": data}


def test_malformed_messages_do_not_end_it_and_columns_are_counted_as_asked() -> None:
    with started() as server:
        client = Bare(server, {"general": {"positionEncodings": ["utf-8"]}})
        assert client.greeting["capabilities"]["positionEncoding"] == "utf-8"
        for message in [b"{", b"\xff", b"[]", {"method": "textDocument/didChange", "params": 7}]:
            client.send(message)
        assert client.ask("textDocument/hover", {})["error"]["code"] == types.ErrorCodes.InvalidParams
        assert client.ask("nothing", {})["error"]["code"] == types.ErrorCodes.MethodNotFound
        place = {"textDocument": {"uri": uri("a.lp")}, "position": {"line": 0, "character": 25}}
        assert client.ask("textDocument/prepareRename", place)["result"]["start"]["character"] == 25
        client.ask("shutdown", None)
        client.send({"method": "exit"})
    assert server.returncode == 0


def test_the_user_is_told_of_an_action_that_is_not_proved() -> None:
    with started("--prover", "false") as server:
        client = Bare(server, {})
        assert client.ask("codeAction/resolve", inlining())["result"]["edit"]
        assert any("not proved" in notice["params"].get("message", "") for notice in client.notices)


def test_a_request_is_cancelled() -> None:
    with started("--prover", "sh -c 'sleep 600'") as server:
        client = Bare(server, {})
        client.send({"id": 1, "method": "codeAction/resolve", "params": inlining()})
        client.send({"method": "$/cancelRequest", "params": {"id": 1}})
        assert client.answer()["error"]["code"] == types.LSPErrorCodes.RequestCancelled
