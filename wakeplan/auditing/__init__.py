"""Checks a schedule against the rules. It shares no code with the planners, to catch their bugs."""
