"""The workbench's reports."""
