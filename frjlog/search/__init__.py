"""Private. Compiling a goal, the strategies, and reading certificates off their results. Untrusted."""
