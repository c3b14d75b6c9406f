"""The limit for clause sets: CaDiCaL with its own defaults, and with no proof, no model and no check.

python benchmarks/cadical.py FILE.cnf
"""

import sys

import pysolvers

solver, clause = pysolvers.cadical195_new(), []
with open(sys.argv[1], encoding="latin-1") as file:
    text = "".join(line for line in file if not line.startswith(("c", "p")))
for literal in map(int, text.partition("%")[0].split()):
    if literal:
        clause.append(literal)
    else:
        pysolvers.cadical195_add_cl(solver, clause)
        clause = []
print("% SZS status", "Satisfiable" if pysolvers.cadical195_solve(solver, [], 0) else "Unsatisfiable")
