"""Class codes that mean the same in every version of the LAS specification."""

GROUND = 2
VEGETATION = (3, 4, 5)
LOW_NOISE = 7
WATER = 9
BARE_EARTH = (GROUND, 8, WATER, 11, 20)
"""With key points, roads and ignored ground: what an export of the terrain may keep."""
