"""Counting, at which a SAT solver needs exponential time: as many choices must be made as there are clauses, and each
takes up a resource. Hall's theorem says whether there are enough, and further formulas make a short proof of that."""
