"""Weather: from any file to one hourly record in local time."""
