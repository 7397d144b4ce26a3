//! Draws ordinary nodes on the planet's curve.
