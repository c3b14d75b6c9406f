"""The rule language and its engines. It knows nothing of intuitionistic logic."""
