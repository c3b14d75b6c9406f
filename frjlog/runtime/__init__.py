"""Limits, budgets and worker processes. It knows no logic."""
