"""Maximum-likelihood fits, and the places in a scenario where one can go."""
