"""Stage 2: run a rule over an outline, and trace where each new point lies on the input."""
