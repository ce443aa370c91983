"""Turns the engines' trips and visits into stops, losses, costs, alerts and tables."""
