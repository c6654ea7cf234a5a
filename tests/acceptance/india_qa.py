"""The BIS delivery, with the test areas and the further figure that the Indian guideline asks for."""

from tests.acceptance import bis
from tests.acceptance.survey import TEST_AREAS

STANDARD = "india-qa:ql1"
TERMS, OPTIONS, write = bis.TERMS, bis.OPTIONS, bis.write
DECLARED = bis.DECLARED | {"checkpoint_rmse_r": 0.02}


def survey():
    made = bis.survey()
    made.test_areas = TEST_AREAS
    return made
