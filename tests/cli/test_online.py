import pytest

from tests.marc_support import iso, marc
from tests.sru_support import sru_server
from tests.support import A, B, C, idn, record


@pytest.fixture
def server():
    with sru_server(marc(B, title="Flut")) as running:
        yield running


@pytest.fixture
def run(project, server):
    project.write("a.pica3", record(A, f"4242 Supplement!{B}!", f"4249 Index!{C}!"))
    cache = {"PICALINT_CACHE_DIR": str(project.path / "cache")}
    return lambda *given: project.run(*given, "--online", "--sru-url", server.url, env=cache)


def test_targets_are_checked_and_a_missing_one_is_a_finding(run, server):
    result = run("check", "--output-format", "concise", "--extend-select", "LNK009")
    first, second = result.out.splitlines()
    assert "LNK001" in first
    assert first.endswith(f'("Flut" in 127.0.0.1:{server.server_port})')
    assert ("LNK011" in second, C in second) == (True, True)
    assert "Flut" in run("links").out
    assert len(server.requests) == 1


def test_only_what_nothing_else_knows_is_asked(project, run, server):
    project.write("b.pica3", record(B, f"4249 Index!{idn(8)}!"))
    project.write("c.pica3", record(idn(5), f"4249 Index!{idn(9)}!", "4249 Index!300000015!"))
    project.write("dump.mrc", iso(marc(C)))
    run("check", "a.pica3", "c.pica3", "--reference", "dump.mrc")
    assert [it["query"] for it in server.requests] == [f"dnb.idn={idn(9)}"]


def test_a_failure_is_said_once_and_is_no_finding(run, server):
    server.fault = lambda handler, body: handler.send(b"", 503)
    result = run("check", "--quiet", "--fix")
    assert (result.returncode, result.out, result.err.count("HTTP status 503")) == (0, "", 1)
    assert len(server.requests) == 1


def test_only_the_user_switches_it_on(project, server):
    project.write("a.pica3", record(A, f"4242 Supplement!{B}!"))
    assert "needs `--online`" in project.run("check", "--sru-url", server.url).err
    project.write("picalint.toml", f'sru-url = "{server.url}"\nonline = true')
    assert "must not make picalint call a server" in project.run("check").err
    assert server.requests == []
