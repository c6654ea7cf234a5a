"""The base class and value types of every data model."""

from pydantic import BaseModel, ConfigDict

Scalar = bool | int | float | str
Value = Scalar | list[Scalar]


class StrictModel(BaseModel):
    """A frozen model that refuses unknown keys, since ignoring a misspelt one could drop a requirement."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )
