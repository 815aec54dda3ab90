"""Monitoring, reporting and verification for land carbon projects."""
