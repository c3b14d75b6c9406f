"""The goal formula as every search sees it: its numbering, sets of its subformulas, and refuters."""
