"""One step each: the only place where storage, calculation and rendering meet."""
