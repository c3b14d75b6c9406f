"""Deciding in any logic, by adding instances of its axioms to the goal."""
