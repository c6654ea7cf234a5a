"""Screens for the defects that the texts forbid in words, and give no test for."""
