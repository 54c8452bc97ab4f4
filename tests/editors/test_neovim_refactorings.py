import pytest

from tests.docs_support import blocks
from tests.support import A, B, record

pytestmark = pytest.mark.editors

SESSION = f"""
vim.cmd("edit a.pica3")
local function has(text)
  return function() return vim.fn.search(text, "nw") > 0 end
end
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == 1 end), "no diagnostic")
vim.ui.select = function(items, _, choose)
  for _, item in ipairs(items) do
    if item[2].title:find("successor") then choose(item) end
  end
end
vim.fn.inputlist = function(choices)
  for _, choice in ipairs(choices) do
    if choice:find("2024") then return tonumber(choice:match("^%d+")) end
  end
end
vim.lsp.buf.code_action()
assert(vim.wait(60000, has("Fortsetzung von")), "nothing derived")
vim.api.nvim_win_set_cursor(0, {{ 1, 7 }})
vim.lsp.buf.rename("{B}")
assert(vim.wait(60000, has("!{B}!")), "not renamed")
vim.cmd("write")
"""


def test_neovim_derives_a_successor_and_renames_an_idn(project):
    project.write("init.lua", blocks("docs/editors.md", "lua")[0])
    project.write("session.lua", SESSION)
    project.write("a.pica3", record(A, "1100 2022", "2010 3000-0018*", "4025 März 2022-"))
    command = ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua"]
    env = {"XDG_CACHE_HOME": str(project.path / ".cache")}
    result = project.call(*command, "-c", "luafile session.lua", "-c", "qall!", env=env)
    old, new = project.read("a.pica3").split("\n\n")
    closed = record(B, "1100 2022$b2023", "2010 3000-0018*", "4025 März 2022-2023")
    assert f"{old}\n" == closed, result.err
    assert "1100 2024\n" in new
    assert new.endswith(f"4244 f#Fortsetzung von!{B}!\n")
    assert "has no IDN yet" in result.err
