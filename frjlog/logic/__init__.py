"""Private. Formulas, Kripke models, proofs, and the checkers: the trusted kernel."""
