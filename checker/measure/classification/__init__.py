"""Whether points are in the right class: by a reference, by a reviewed sample, or by their look."""
