"""Computer-side tools: analyse recordings and make packs for the box."""
