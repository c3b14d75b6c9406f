"""Private. Runs under limits, and the workbench: batch, compare, audit, explain."""
