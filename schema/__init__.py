"""Tables, settings and results, each declared once."""
