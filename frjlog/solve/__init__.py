"""Choosing a strategy, and the one door to a verdict."""
