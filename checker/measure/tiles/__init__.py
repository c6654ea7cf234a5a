"""How the delivery is cut into tiles, and its tile index."""
