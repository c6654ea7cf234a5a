"""What every contract shares."""

from pydantic import BaseModel, ConfigDict

Scalar = bool | int | float | str
Value = Scalar | list[Scalar]


class StrictModel(BaseModel):
    """A misspelt key is refused, since ignoring it could drop a requirement."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )
