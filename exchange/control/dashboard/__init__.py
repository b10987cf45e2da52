"""The page that a browser gets from the control port. It is a client of the public API."""
