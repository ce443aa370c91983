"""Scripts for the manual. Without this file, the `docs` package of PyWake would hide them."""
