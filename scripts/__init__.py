"""Tools for working on venuesim, which are not shipped."""
