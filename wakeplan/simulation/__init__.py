"""The site engine's loop, and the worlds that it runs in: hindcast, morning plan and farm life."""
