"""The kernel's part for modal logics: conditions on frames, models, and proofs. The connectives are classical here."""
