"""Makes the JSON Schemas in schemas/ from the readers' types and the manual's tables."""
