"""Calculi of printed rules, behind the interface of `solve/calculus.py`."""
