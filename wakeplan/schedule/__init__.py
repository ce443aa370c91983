"""The day loop, the policies that decide in it, and the three commands that run it."""
