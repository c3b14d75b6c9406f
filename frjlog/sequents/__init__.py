"""Sequent rules as books print them: reading, backward search, the step checker, and proofs about rules."""
