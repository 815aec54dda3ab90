"""The order of steps: load, validate, review, calculate, report."""
