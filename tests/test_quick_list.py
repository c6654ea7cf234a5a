"""quick.txt lists the tests of `make quick`. With compiling, they must fit in 190 s of processor time."""

from pathlib import Path

TESTS = Path(__file__).parent


def room(path):
    """Its folder, down to the subjects of checker/measure."""
    return path.relative_to(TESTS).parent.parts[:3]


def test_every_folder_but_the_slow_acceptance_tests_has_a_quick_test():
    lines = (TESTS / "quick.txt").read_text("utf-8").splitlines()
    listed = {room(TESTS.parent / line.partition("::")[0]) for line in lines}
    unlisted = set(map(room, TESTS.rglob("test_*.py"))) - listed
    assert unlisted == {("acceptance",), ("checker", "measure")}  # the latter holds tests of whole runs
