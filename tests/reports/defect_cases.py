"""Defects and decisions, built by hand."""

import io
from base64 import b64encode

from PIL import Image

from lidarcheck.specs.defects import CloseView, Decision, Defect


def defect(number, **fields):
    usual = {"kind": "void", "cause": "unknown", "action": "refly", "verdict": "fail", "area": 144.0}
    rules = ["alpha.voids", "beta.voids", "gamma.voids"]
    return Defect(id=f"void-{number}-id", x=500000 + number, y=5400000, rules=rules, **usual | fields)


def decision(number, word, **fields):
    return Decision(defect=f"void-{number}-id", decision=word, by="A. Buyer", date="2025-06-02", **fields)


def close_view():
    """A slope with a hole in it."""
    image = Image.linear_gradient("L").convert("LA")
    image.paste((0, 0), (100, 100, 156, 156))
    image.save(file := io.BytesIO(), "PNG")
    png = b64encode(file.getvalue()).decode()
    pictures = {"hillshade": png, "intensity": png, "classes": png}
    bounds = (499970, 5399970, 500030, 5400030)
    return CloseView(bounds=bounds, line=bounds, profile="", swaths=[], **pictures)
