"""Spoiled deliveries for what the Indian guideline adds to the BIS draft."""

from tests.acceptance.fault import Fault, given, in_project
from tests.acceptance.input_faults import added, with_checkpoints
from tests.acceptance.survey import SCENE, TEST_AREAS

_IN_THE_WOOD = [SCENE.box(x, y, x + 6, y + 6) for x in range(202, 242, 8) for y in range(202, 242, 8)]


def _few_features(points):
    return [point for point in points if point.cover != "target"]


def _bank_in_the_wood(survey):
    cloud, point = survey.cloud, next(point for point in survey.checkpoints if point.cover == "forest")
    near = (cloud.x - point.x) ** 2 + (cloud.y - point.y) ** 2 < 11**2
    survey.cloud = cloud.replace(z=cloud.z + near * 0.3 * (cloud.x - point.x))


# A text stands for the common fault of that name.
SPOILED = {
    "checkpoints and test areas spoiled": [
        "heights 40 cm out",
        "positions 1 m out",
        "control used as a check",
        "rough checkpoints",
        "checkpoint on a bank",
        Fault(
            "with the survey's error",
            misses="horizontal-rmse vertical-rmse rmse-3d draft-checkpoint-accuracy",
        ),
        Fault(
            "a bank in the wood",
            _bank_in_the_wood,
            misses="vegetated-checkpoint-slope",
            also="dem-follows-ground",
        ),
        Fault(
            "one beside the wood",
            added("O96", 198, 225),
            misses="checkpoint-clearance checkpoint-horizon checkpoint-openness",
        ),
        Fault("few features", with_checkpoints(_few_features), misses="horizontal-checkpoints"),
        Fault(
            "test areas in the wood",
            given(test_areas=[*TEST_AREAS[:10], *_IN_THE_WOOD]),
            misses="test-areas",
            also="intraswath",
        ),
        Fault(
            "a larger area",
            in_project("set", area=1500, min_vegetated_checkpoints=40),
            misses="checkpoint-count site-checkpoint-count vegetated-checkpoints vegetated-test-sites",
        ),
    ],
}
