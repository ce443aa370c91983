"""A review: comparing what a site did with what the planner and hindsight would have done."""
