"""Renderings of what is known without data: on the screen, as a workbook and as a project file."""
