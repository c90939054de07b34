"""From a solution's arrays to the records of a Detail."""
