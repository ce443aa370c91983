"""The routes of the desk's pages and their forms, a module for each entry of its menu."""
