"""The plain notation, which takes in LaTeX; and the printer."""
