"""The baseline: Dyckhoff's contraction-free calculus G4ip, as a textbook gives it, with backtracking and no cache.

python benchmarks/g4ip.py FILE
"""

import sys
import threading
from pathlib import Path

from frjlog.logic.formula import AND, FALSE, IMP, OR, VAR, Builder
from frjlog.syntax.parser import read_source
from frjlog.syntax.problems.includes import home_of
from frjlog.syntax.source import read_text


def provable(formula):
    builder = Builder()
    for f, (kind, a, b) in enumerate(formula.nodes):
        builder.var(formula.names[f]) if kind == VAR else builder.make(kind, a, b)
    nodes = builder.nodes

    def imp(a, b):
        return builder.make(IMP, a, b)

    def prove(left, goal):
        if goal in left:
            return True
        for f in left:
            kind, a, b = nodes[f]
            if kind == FALSE:
                return True
            if kind == AND:
                return prove(left - {f} | {a, b}, goal)
            if kind == IMP:
                inner, c, d = nodes[a]
                if a in left:
                    return prove(left - {f} | {b}, goal)
                if inner == AND:
                    return prove(left - {f} | {imp(c, imp(d, b))}, goal)
                if inner == OR:
                    return prove(left - {f} | {imp(c, b), imp(d, b)}, goal)
        kind, a, b = nodes[goal]
        if kind == IMP:
            return prove(left | {a}, b)
        if kind == AND:
            return prove(left, a) and prove(left, b)
        for f in left:
            if nodes[f][0] == OR:
                return all(prove(left - {f} | {case}, goal) for case in nodes[f][1:])
        if kind == OR and (prove(left, a) or prove(left, b)):
            return True
        for f in left:
            kind, a, b = nodes[f]
            if kind == IMP and nodes[a][0] == IMP and prove(left - {f} | {imp(nodes[a][2], b)}, a):
                return prove(left - {f} | {b}, goal)
        return False

    return prove(frozenset(), formula.root)


def main():
    formula = read_source(read_text(sys.argv[1]), home=home_of(Path(sys.argv[1]))).formula
    print("% SZS status", "Theorem" if provable(formula) else "CounterSatisfiable")


if __name__ == "__main__":
    sys.setrecursionlimit(10**6)
    threading.stack_size(2**29)
    threading.Thread(target=main).start()
