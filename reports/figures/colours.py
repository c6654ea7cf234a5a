"""Colours that differ in lightness as well as in hue, for colour-blind readers and grey print."""

INK = "#1d2733"
MUTED = "#586574"
RULE = "#c9d0d8"
WHITE = "#ffffff"
LAND = "#eef1f4"
WATER = "#cfe5f7"
BLUE = "#2166ac"
RED = "#b8281c"
DARK_RED = "#5e0d0a"
GREEN = "#93d9bb"
PALE_GREEN = "#d3f1e2"

BLUES = ("#deebf7", "#a9cce8", "#6aa8d6", "#2f78b7", "#0b3d7a")
LOW_TO_HIGH = ("#0b3d7a", "#2f78b7", "#9cc7e4", "#e4e4e0", "#fdc27c", "#e0781a", "#7f3b08")
SERIES = (BLUE, "#f0a840", "#1b5e4b", "#c9b3dc", "#7f3b08", "#9aa5b1")


def tint(colour: str, strength: float) -> str:
    """What the colour looks like on white at that opacity."""
    return "#" + "".join(f"{round(255 - (255 - part) * strength):02x}" for part in bytes.fromhex(colour[1:]))
