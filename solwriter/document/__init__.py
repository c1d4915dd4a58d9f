"""Documents as lists of blocks that know no output format."""
