"""calculations.xlsx: the calculation as live formulas."""
