"""Lets `from rsf.proj import *` work as it does in Madagascar."""
