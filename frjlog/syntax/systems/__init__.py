"""Other systems' statements."""
