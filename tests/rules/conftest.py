import pytest

from lidarcheck.checker import evaluate


@pytest.fixture
def judged():
    """Findings by topic for one standard, from figures given by topic or by parameter."""

    def judge(standard, values, **overrides):
        result = evaluate(values, standards=[standard], overrides=overrides)
        return {finding.topic: finding for finding in result.standards[0].findings}

    return judge


@pytest.fixture
def limits_hold(judged):
    """Asserts that each topic passes on its limit and fails a step past it.

    A limit is (figure, step): the step is negative for a minimum. `given` holds other facts.
    """

    def hold(standard, limits, given=None, **overrides):
        for steps, verdict in ((0, "pass"), (1, "fail")):
            values = {topic: limit + steps * step for topic, (limit, step) in limits.items()}
            findings = judged(standard, values | (given or {}), **overrides)
            assert {topic: findings[topic].verdict for topic in limits} == dict.fromkeys(limits, verdict)

    return hold
