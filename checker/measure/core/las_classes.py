"""Class codes that mean the same in every version of the LAS specification."""

GROUND = 2
VEGETATION = (3, 4, 5)
BUILDING = 6
LOW_NOISE = 7
WATER = 9
IGNORED_GROUND = 20
TERRAIN = (GROUND, 8, 11, IGNORED_GROUND)
"""With key points, roads and ignored ground."""
BARE_EARTH = (*TERRAIN, WATER)
"""What an export of the terrain may keep."""
