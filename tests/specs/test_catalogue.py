from lidarcheck.checker.measure.core.registry import implementations
from lidarcheck.specs.catalogue import by_subject


def test_each_metric_is_described_once_in_the_folder_that_mirrors_its_code():
    described = [(name, subject) for subject, metrics in by_subject().items() for name in metrics]
    written = [
        (name, one.function.__module__.removeprefix("lidarcheck.checker.measure.").partition(".")[0])
        for name, one in implementations().items()
    ]
    assert sorted(described) == sorted(written)
