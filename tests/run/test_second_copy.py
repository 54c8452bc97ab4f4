"""Records that stand twice because a file was copied are one finding."""

from tests.run.test_on_disk import same_on_disk  # noqa: F401
from tests.support import idn, record, with_slashes


def dump(numbers):
    return "\n".join(record(idn(number)) for number in numbers)


def test_a_second_copy_of_a_file(project):
    project.write("december.pica3", dump(range(3, 40)))
    project.write("november.pica3", dump(range(30)))
    for paths in ([], ["december.pica3"], ["november.pica3"]):
        (finding,) = project.findings(*paths)
        assert finding["code"] == "LNK005"
        assert all(it in finding["message"] for it in ("27 records", "december", "`exclude`"))
    assert project.codes("--exclude", "november.pica3") == []


def test_a_second_copy_of_a_folder(project):
    for number in range(6):
        for folder in ("backup", "records"):
            project.write(f"{folder}/1/{number}.pica3", record(idn(number)))
    (finding,) = project.findings()
    assert finding["message"].startswith("6 records in records have the IDN")
    assert with_slashes(finding["path"]) == "records/1/0.pica3"


def test_a_dump_that_was_saved_twice_into_one_file(project):
    project.write("a.pica3", dump([*range(30), *range(30)]))
    (finding,) = project.findings()
    assert finding["message"].startswith("30 records have the IDN or ZDB number of an earlier")


def test_a_few_duplicates_are_each_named(project):
    project.write("a.pica3", dump([*range(10), *range(5)]))
    project.write("b.pica3", dump(range(8, 20)))
    assert project.codes() == ["LNK005"] * 7


def test_on_disk_too(project, same_on_disk):  # noqa: F811
    for name in ("a.pica3", "b.pica3"):
        project.write(name, dump(range(12)))
    assert same_on_disk("--output-format", "concise").count("LNK005") == 1
