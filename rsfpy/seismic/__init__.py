"""Moveout, velocity analysis and modelling of CMP gathers."""
