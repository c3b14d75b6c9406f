"""A result in LaTeX."""
