"""The chapters as ordinary notebooks, with the library beside them."""
