"""Deciding with no rule file, and making models small. Nothing here is trusted."""
