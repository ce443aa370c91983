"""Sizing by simulation: the search over `sizing.options` with the site engine."""
