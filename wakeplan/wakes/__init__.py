"""Farm power with some turbines stopped, and the rankings of the sets to stop."""
