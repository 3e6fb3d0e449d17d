"""The mathematics: field arithmetic, signatures, invariants, the table and the solver."""
