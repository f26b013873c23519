"""The output Modifier: our Geometry Nodes group in an object's stack."""
