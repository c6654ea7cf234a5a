"""How the points cover the ground: water, voids and their causes, density, and the pulses themselves."""
