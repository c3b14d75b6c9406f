"""Looks for a small formula on which a rule set is unsound or incomplete, and for the edit that caused it."""
