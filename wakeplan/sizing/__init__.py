"""How many vessels and technicians to hold (Li, Ouelhadj et al.)."""
