"""The report's content model and the formats that it is written in."""
