"""The technology: Liberty files and the model of the SRAMs."""
