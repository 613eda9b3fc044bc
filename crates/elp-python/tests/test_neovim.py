"""Neovim, set up as docs/editors.md says, inlines a predicate in a project of several files."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from support import ELP, ROOT, by_clingo

FILES = ["schedule.lp", "rules.lp", "wishes.lp", "school.lp"]
INLINE = """
vim.cmd("edit rules.lp")
vim.fn.search("busy(")
local clients = vim.lsp.get_clients or vim.lsp.get_active_clients
assert(vim.wait(60000, function() return vim.tbl_get(clients({ bufnr = 0 }), 1, "initialized") end))
vim.ui.select = function(actions, _, choose) choose(actions[1]) end
vim.lsp.buf.code_action()
assert(vim.wait(60000, function() return vim.bo.modified end))
vim.cmd("wall")
"""


@pytest.mark.skipif(not shutil.which("nvim") and "ELP_REQUIRE_NEOVIM" not in os.environ, reason="needs Neovim")
def test_inline(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    [set_up] = re.findall(r"```lua\n(.*?)```", (ROOT / "docs/editors.md").read_text(encoding="utf-8"), re.DOTALL)
    Path("init.lua").write_text(set_up)
    Path("inline.lua").write_text(INLINE)
    monkeypatch.chdir("timetable")
    Path("all.lp").write_text("".join(f'#include "{name}".\n' for name in FILES[:3]))
    monkeypatch.setenv("PATH", str(Path(ELP).parent), prepend=os.pathsep)
    monkeypatch.setenv("HOME", str(tmp_path))
    before = by_clingo(*(Path(name).read_text() for name in FILES))

    words = ["nvim", "--headless", "-n", "-i", "NONE", "-u", "../init.lua", "-c", "luafile ../inline.lua", "-c", "qa!"]
    ran = subprocess.run(words, capture_output=True, text=True, timeout=180, stdin=subprocess.DEVNULL)
    texts = [Path(name).read_text() for name in FILES]
    assert "busy" not in "".join(texts), ran.stderr
    assert by_clingo(*texts) == before != []
