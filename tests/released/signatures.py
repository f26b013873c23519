from inspect import Parameter, signature

#: The keyword-only options of every released function.
OPTIONS = {"rule": "stable", "ends": "keep", "corner_angle": None, "interpolate": False}
#: Those that version 1.1 added, to every function and to `subdivide_object` alone.
OPTIONS_1_1 = {"corner_radius": 0.0, "denoise": 0.0, "tolerance": None, "spacing": None}
OBJECT_OPTIONS_1_1 = {"junctions": False, "curved": "leave", "spline_type": "poly"}
#: Likewise for version 1.2.
OPTIONS_1_2 = {"heights": False, "apart": False}
OBJECT_OPTIONS_1_2 = {"bank": None, "world": False}
#: Likewise for version 1.3.
OPTIONS_1_3 = {"exact": False, "clean": False}
OBJECT_OPTIONS_1_3 = {"tube": False}
#: Likewise for version 1.4.
OPTIONS_1_4 = {"noise": "detect"}


def assert_accepts(function, first, **keywords):
    """A later version may add parameters, but only keywords with a default."""
    parameters = list(signature(function).parameters.values())
    assert [(p.name, p.default, p.kind) for p in parameters[:3]] == [
        (name, default, Parameter.POSITIONAL_OR_KEYWORD)
        for name, default in [(first, Parameter.empty), ("depth", 4), ("rho", 2.0)]
    ]
    assert all(p.kind is p.KEYWORD_ONLY and p.default is not p.empty for p in parameters[3:])
    assert keywords.items() <= {p.name: p.default for p in parameters[3:]}.items()
