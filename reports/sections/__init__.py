"""Each module turns one part of the results into report sections."""
