"""JSON Schemas made from the contracts. `python -m lidarcheck.specs.schemas` rewrites the shipped ones."""

import json
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from .project import Project
from .result import Result
from .ruleset import Chapter, RuleSet

FOLDER = Path(__file__).with_name("json-schemas")
MODELS: dict[str, type[BaseModel]] = {
    "chapter": Chapter,
    "project": Project,
    "result": Result,
    "ruleset": RuleSet,
}


def generate(name: str) -> dict[str, Any]:
    """Return the JSON Schema of one of the MODELS."""
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **MODELS[name].model_json_schema()}


def shipped_path(name: str) -> Path:
    """Return the file in which that schema is shipped."""
    return FOLDER / f"{name}.schema.json"


if __name__ == "__main__":
    for schema_name in MODELS:
        text = json.dumps(generate(schema_name), indent=1, ensure_ascii=False)
        shipped_path(schema_name).write_text(text + "\n", encoding="utf-8")
