"""SEG-Y and SU files. See docs/segy.md."""
