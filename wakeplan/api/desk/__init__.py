"""What a planner does at the desk, apart from any page: a module for each kind of record."""
