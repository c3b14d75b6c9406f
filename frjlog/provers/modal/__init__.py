"""Deciding modal formulas with no rule file, and making their models small."""
