"""Avoided loss of natural cover (BCR0003, BCR0004 and BCR0007)."""
