"""The parts of the monitoring plan that give no credits."""
