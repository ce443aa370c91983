"""Checks a schedule against the rules. It shares no code with what plans one, so as to catch it."""
