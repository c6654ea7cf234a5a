"""result.json, from which every other report can be made again."""

import json
import re

from pydantic_core import to_jsonable_python

from ..specs.result import Result
from .safe_text import spelt_out

_SURROGATE = re.compile(r"[\ud800-\udfff]")


def render(result: Result) -> bytes:
    """Return the bytes of result.json."""
    # pydantic refuses to write lone surrogates, and strict readers refuse them even as JSON escapes.
    text = json.dumps(result.model_dump(), indent=2, ensure_ascii=False, default=to_jsonable_python)
    return (_SURROGATE.sub(lambda match: "\\" + spelt_out(match[0]), text) + "\n").encode()
