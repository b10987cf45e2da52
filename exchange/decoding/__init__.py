"""Turns recorded wire traffic into messages with names, for people and for tools."""
