"""From a returned file to its entries."""
