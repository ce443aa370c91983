"""The site: weather, layout and turbines, read, checked and brought to SI and local time."""
