"""Great Expectations suites, plausibility rules and review sampling."""
