"""The desk's database: a list of events that only grows, in one SQLite file."""
