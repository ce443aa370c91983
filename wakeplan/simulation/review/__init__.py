"""A review: what a site did, beside what the planner and hindsight would have done."""
