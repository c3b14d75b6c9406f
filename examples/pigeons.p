% Three pigeons do not fit into two holes.
% Status (intuit.) : Theorem
fof(first, axiom, a1 | a2).
fof(second, axiom, b1 | b2).
fof(third, axiom, c1 | c2).
fof(crowded, conjecture, (a1 & b1) | (a1 & c1) | (b1 & c1) | (a2 & b2) | (a2 & c2) | (b2 & c2)).
