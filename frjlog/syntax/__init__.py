"""Text to formulas, and formulas to text."""
