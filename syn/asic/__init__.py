"""Maps a design to standard cells, times it and adds up its area."""
