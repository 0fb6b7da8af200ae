"""Stretches of the time axis, and azimuth moveout."""
