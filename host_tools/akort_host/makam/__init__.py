"""Finding the tonic, the makam and the ahenk of a performance."""
