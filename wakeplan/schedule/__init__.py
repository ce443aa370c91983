"""Go or wait, which turbines to stop, and what it cost."""
