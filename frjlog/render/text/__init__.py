"""A result as text, and in the words of the SZS ontology."""
