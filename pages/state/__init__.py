"""A visitor's inputs and results, and the address that carries them."""
