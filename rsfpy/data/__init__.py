"""Axes, datasets and their file formats."""
