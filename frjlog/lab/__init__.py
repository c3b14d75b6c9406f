"""The workbench: batch, compare, audit and explain."""
