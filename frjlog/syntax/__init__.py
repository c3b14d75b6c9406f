"""Private. Text to formulas and back."""
