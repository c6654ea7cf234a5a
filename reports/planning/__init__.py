"""Renderings of what is known without data: in the terminal, as a workbook and as a project file."""
