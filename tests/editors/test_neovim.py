import pytest

from tests.docs_support import blocks
from tests.support import HEAD

pytestmark = pytest.mark.editors

SESSION = """
vim.cmd("edit a.pica3")
assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == 1 end), "no diagnostic")
local diagnostic = vim.diagnostic.get(0)[1]
vim.api.nvim_win_set_cursor(0, { diagnostic.lnum + 1, diagnostic.col })
vim.ui.select = function(items, _, choose) choose(items[1]) end
vim.lsp.buf.code_action()
assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == 0 end), "not fixed")
vim.cmd("write")

vim.api.nvim_buf_set_lines(0, -1, -1, false, { "4244 s#" })
local document = vim.lsp.util.make_text_document_params()
local at = { textDocument = document, position = { line = 3, character = 7 } }
local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/completion", at, 30000))
io.stdout:write(diagnostic.code, " ", answer.result.items[1].textEdit.newText)
"""


def test_the_documented_set_up_finds_fixes_and_completes(project):
    project.write("init.lua", blocks("docs/editors.md", "lua")[0])
    project.write("session.lua", SESSION)
    project.write("a.pica3", HEAD + "4242 Supplement$tKüste 😀$X30000017\n")
    command = ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua"]
    env = {"XDG_CACHE_HOME": str(project.path / ".cache")}
    result = project.call(*command, "-c", "luafile session.lua", "-c", "qall!", env=env)
    assert result.out == "ID003 Fortgesetzt durch", result.err
    assert project.read("a.pica3") == HEAD + "4242 Supplement$tKüste 😀$X3000-0017\n"
