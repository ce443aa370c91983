"""One function per command: read the inputs, compute, and return the tables."""
