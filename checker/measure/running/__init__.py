"""How the work is done: by which processes, in what order, and what is kept for the next run."""
