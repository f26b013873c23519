"""Clean Up: measure each curve's noise, corners and straights, and put them in its outline."""
