"""Solutions of y'' = f. Start with `routes`. Nothing leaves here that `checking` has not passed."""
