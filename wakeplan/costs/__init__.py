"""What stops lose, and what vessels and people cost."""
