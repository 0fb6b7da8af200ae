"""Declaring programs, parsing their parameters and running them."""
