"""The files that come beside the points: whether they are whole, and what they state."""
