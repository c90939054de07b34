"""The forms of a filing. They arrange a result's figures, and add up nothing but printed subtotals."""
