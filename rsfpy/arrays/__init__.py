"""Rearranging and combining datasets of any size, block by block."""
