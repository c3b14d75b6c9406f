"""A rule file as a figure of inference rules, in LaTeX and in HTML."""
