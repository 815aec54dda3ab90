"""Filling gaps in inventories, Monte Carlo, the forecast and sample sizes."""
