"""Which of a file's layers hold an input."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...specs.errors import InputError
from ...specs.wording import listed
from .layer import Layer
from .reading import named_layers


@dataclass(frozen=True)
class LayerChoice:
    """How to choose the layers of one input from a file that has several."""

    key: str = "aoi"
    """The input's key under `layers` in the project file."""
    names: Sequence[str] = ()
    """The layers that the project file names."""
    claim: Callable[[str], int] = lambda _: 0
    """How strongly a layer's name claims to be the input, or 0."""
    several: bool = False
    """The input may be spread over files and layers, as water is."""

    def among(self, layers: list[Layer], path: Path) -> list[Layer]:
        """Choose from the layers that have the right kind of geometry. Raises InputError if in doubt."""
        known = listed((layer.name for layer in layers), 12)
        if named := named_layers(layers, self.names):
            if self.several or len(named) >= len(self.names):
                return named
        elif len(layers) == 1 and (self.several or not self.names):
            return layers
        if self.names:
            raise InputError(f"{path} has no polygons in '{listed(self.names)}'. Choose from: {known}.")
        strongest = max(self.claim(layer.name) for layer in layers)
        claiming = [layer for layer in layers if strongest and self.claim(layer.name) == strongest]
        if len(claiming) == 1 or (claiming and self.several):
            return claiming
        raise InputError(
            f"{path} has polygons in several layers: {known}. "
            f"Name the right one with `layers: {{{self.key}: NAME}}` in the project file."
        )
