"""Carbon gained by planting and restoration."""
