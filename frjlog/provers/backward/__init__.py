"""Backward proof search in Gbu(G), with a trail and learnt lemmas as in a SAT solver."""
