"""Readers of boundaries and land-cover maps. They need the `maps` extra."""
