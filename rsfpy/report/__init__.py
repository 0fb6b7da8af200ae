"""A directory as one web page, which needs no network, no script and no LaTeX."""
