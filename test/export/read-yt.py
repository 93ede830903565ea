"""Prints, as JSON, what yt finds in each plotfile that is named."""

import json
import sys
import warnings

import numpy as np
import yt

warnings.simplefilter("ignore")
yt.set_log_level("error")


def extremes(values):
    return [float(np.min(values)), float(np.max(values))]


def slices(ds):
    """The least and greatest density in pictures, some of which lie on the faces of cells and of zones."""
    planes = [(2, 0.5)] if ds.dimensionality == 2 else [(a, s) for a in range(3) for s in (0.125, 0.25, 0.3, 0.5)]
    for axis, share in planes:
        cut = ds.slice(axis, ds.domain_left_edge[axis] + share * ds.domain_width[axis])
        across = ds.coordinates.x_axis[axis], ds.coordinates.y_axis[axis]
        bounds = [edge[a] for a in across for edge in (ds.domain_left_edge, ds.domain_right_edge)]
        yield extremes(yt.FixedResolutionBuffer(cut, bounds, (301, 301))["gas", "density"])


def gradients(ds):
    """The range of each component of the density's gradient, away from the domain's sides."""
    ds.force_periodicity()
    fields = ds.add_gradient_fields(("gas", "density"))[: ds.dimensionality]
    margin = ds.domain_width / ds.domain_dimensions * 3 * (np.arange(3) < ds.dimensionality)
    inside = ds.box(ds.domain_left_edge + margin, ds.domain_right_edge - margin)
    return [extremes(inside[field]) for field in fields]


def describe(path):
    ds = yt.load(path)
    zones, base = ds.all_data(), ds.all_data()
    base.max_level = 0
    volume, density = zones["index", "cell_volume"].d, zones["gas", "density"].d
    values = {name: zones["boxlib", name].d for _, name in ds.field_list}
    velocities = [("gas", f"velocity_{axis}") for axis in ds.coordinates.axis_order]
    return {
        "time": float(ds.current_time),
        "geometry": str(ds.geometry),
        "levels": int(ds.index.max_level),
        "periodic": [bool(flag) for flag in ds.periodicity],
        "gamma": ds.parameters["gamma"],
        "mass": float(zones.quantities.total_quantity(("gas", "mass"))),
        "baseMass": float(base["gas", "mass"].sum()),
        "totals": {name: float(volume @ value) for name, value in values.items()},
        "byMass": {name: float((volume * density) @ value) for name, value in values.items()},
        "ranges": {name: extremes(value) for name, value in values.items()},
        "momenta": [float((volume * density) @ zones[field].d) for field in velocities],
        "slices": list(slices(ds)) if ds.dimensionality > 1 else [],
        "gradients": gradients(ds) if ds.dimensionality > 1 and ds.geometry == "cartesian" else [],
    }


print(json.dumps([describe(path) for path in sys.argv[1:]]))
