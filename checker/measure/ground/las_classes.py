"""Class codes that mean the same in every version of the LAS specification."""

GROUND = 2
VEGETATION = (3, 4, 5)
LOW_NOISE = 7
WATER = 9
