"""What is to be done: jobs, the yearly campaign, and what is left of them."""
