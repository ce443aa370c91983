"""Whether a crew can get to the farm and work."""
