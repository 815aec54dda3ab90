"""Readers: files and maps to typed frames."""
