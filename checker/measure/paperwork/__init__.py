"""The delivery folder: what its files are, by their names and their content."""
