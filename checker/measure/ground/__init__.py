"""What several metrics need to know of the ground: the outline, the swaths' edges, voids and water."""
