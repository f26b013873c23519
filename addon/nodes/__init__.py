"""The Geometry Nodes modifier, and the node groups that it is built from."""
