"""Groups of parameters that several programs share."""
