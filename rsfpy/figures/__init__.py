"""Figures as data, and their Matplotlib renderer."""
