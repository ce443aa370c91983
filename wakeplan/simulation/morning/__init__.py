"""The morning plan: planning the coming days from a forecast."""
