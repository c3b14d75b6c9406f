"""A result in the JSON format."""
