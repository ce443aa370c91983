"""What each command finds, with all that its plots need."""
