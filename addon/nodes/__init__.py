"""The Geometry Nodes modifier, and the finished node groups that the extension ships."""
