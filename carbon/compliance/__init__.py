"""The checklist of each methodology's requirements."""
