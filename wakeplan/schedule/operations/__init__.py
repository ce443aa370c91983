"""Days with several jobs a turbine, faults and routes. planner.py decides them."""
