"""Array processing that several programs share."""
