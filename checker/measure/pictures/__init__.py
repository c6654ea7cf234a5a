"""Pictures of the ground, for the person who must judge it."""
