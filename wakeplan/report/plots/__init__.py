"""Static plots. Each takes a result and matplotlib axes, and returns the axes."""
