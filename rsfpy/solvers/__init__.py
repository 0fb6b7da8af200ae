"""Iterative solvers and the dot-product test."""
