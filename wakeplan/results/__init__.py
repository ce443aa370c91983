"""The results of each command, with all the data that their plots need."""
