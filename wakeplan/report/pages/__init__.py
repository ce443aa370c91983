"""What each command's report says: an `answer` in plain words, then its `sections`."""
