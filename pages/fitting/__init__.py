"""What the fit page adds: its data source, and putting a fit into a model."""
