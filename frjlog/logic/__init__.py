"""The trusted kernel: formulas, Kripke models, proofs, and their checkers."""
