"""The paper's method over a rule file: compiling a goal, FSearch, Mod(D), BSearch, and minMod."""
