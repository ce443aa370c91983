"""Alerts: what a planner must see before reading the plan."""
