"""A proof as a Haskell program."""
