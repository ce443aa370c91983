"""Downloading weather from Open-Meteo, the only outside service that wakeplan calls."""
