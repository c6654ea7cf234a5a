"""Flight lines: their edges and overlaps, and the agreement within and between them."""
