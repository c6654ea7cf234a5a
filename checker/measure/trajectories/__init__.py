"""Where the aircraft was while the points were taken."""
