"""SEG-Y and SU files. See docs/data.md."""
