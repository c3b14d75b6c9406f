"""Deciding IPL with a SAT solver, which learns clauses."""
