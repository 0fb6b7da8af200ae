"""Drawing figures, straight onto Matplotlib's renderers: its Axes would cost several times as much."""
