"""What a model must supply, and what several models share."""
