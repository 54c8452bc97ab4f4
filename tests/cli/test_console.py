from tests.support import HEAD

# What Windows gives a pipe by itself; elsewhere, the plainest locale stands in for it.
OLD_CODE_PAGE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def test_a_pipe_gets_utf_8_whatever_the_code_page_of_the_system(project):
    project.write("a.pica3", HEAD + "4249 ergänzung$tЖизнь\n")
    assert "ergänzung$tЖизнь" in project.run("check", env=OLD_CODE_PAGE).out
    assert "Жизнь" in project.run("links", env=OLD_CODE_PAGE).out
    assert "Prüft" in project.run("--help", "--lang", "de", env=OLD_CODE_PAGE).out
    notes = project.run("check", "--diff", "--lang", "de", env=OLD_CODE_PAGE).err
    assert "möglich" in notes
