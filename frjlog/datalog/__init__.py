"""Private. The rule language and its engines. It knows nothing of logic: built-ins are handed to it."""
