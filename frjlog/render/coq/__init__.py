"""A proof as a Coq theorem."""
