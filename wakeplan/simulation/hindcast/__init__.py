"""The hindcast: simulating every strategy over every year of the weather record."""
