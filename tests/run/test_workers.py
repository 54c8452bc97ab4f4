import pytest

from tests.plugin_support import install_plugin
from tests.support import idn, record

FILLER = "4201 " + "Küste " * 400
IN_A_WORKER = "__import__('multiprocessing').parent_process()"


@pytest.fixture
def large(project):
    """Enough bytes for workers: one large file and many small ones, linked in a chain."""
    records = [
        record(idn(at), FILLER, f"4241 Beilage zu!{idn(at + 1)}!", f"4249 Index!{idn(at + 9)}!")
        for at in range(5400)
    ]
    project.write("large.pica3", "# picalint: ignore-file[REL003]\n" + "\n".join(records[:5000]))
    for at, text in enumerate(records[5000:]):
        project.write(f"small/{at}.pica3", text)
    return project


def test_workers_give_the_same_output_in_the_same_order(large):
    env = install_plugin(large, f"{IN_A_WORKER} and open('worker-ran', 'w').close()")
    large.write("pickle.py", "open('shadowed', 'w')")
    alone = large.findings("--jobs", "1", env=env)
    assert not (large.path / "worker-ran").exists()
    assert large.findings("--jobs", "2", env=env) == alone
    assert (large.path / "worker-ran").exists()
    assert not (large.path / "shadowed").exists()
    assert sum(finding["code"] == "REL003" for finding in alone) == 400


def test_a_small_run_starts_no_worker(project):
    project.write("a.pica3", record(idn(1)))
    env = install_plugin(project, f"{IN_A_WORKER} and os._exit(1)")
    assert project.run("check", "--jobs", "8", env=env).returncode == 0


def test_a_worker_that_dies_is_reported_and_nothing_is_written(large):
    before = large.read("small/0.pica3")
    env = install_plugin(large, f"{IN_A_WORKER} and os._exit(1)")
    result = large.run("check", "--jobs", "2", "--fix", env=env)
    assert result.returncode == 2
    assert "worker process ended" in result.err
    assert large.read("small/0.pica3") == before
