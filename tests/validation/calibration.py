"""Calibration of a notched bar to its own curve, and of a smooth bar to a measured one."""

import json
import math
import os
import subprocess
from pathlib import Path

from evidence import EXPERIMENT, OWN, against, compare, main, note
from harness import ROOT, Run, Unavailable, case_file, cupcone, setting_words

# Sandia's tensile test of 304L, from github.com/sandialabs/matcal, in mm and kN.
MEASURED = Path(
    os.environ.get("CUPCONE_304L", ROOT.parent / "shared/reference/tensile_304L_sandia.csv")
)

PLATE = Path(os.environ.get("CUPCONE_6061", ROOT.parent / "shared/reference/6061"))


def fit(case, *settings):
    cupcone(
        "calibrate",
        case_file(case),
        *setting_words(settings),
        "-o",
        "fit",
        "--force",
        "--threads",
        2,
    )
    return json.loads(Path("fit/summary.json").read_text())


def test_known_parameters_are_recovered():
    """Calibration to a known answer

    The notched bar is fitted to a curve that it made itself, from wide bounds.
    """
    against(OWN)
    made = Run("calibration")
    points = [[u / 20, made.at(u / 20)] for u in range(1, 13)]
    exponent = "calibrate.parameters.'materials.aluminium.hardening.exponent'=[0.1, 0.35]"
    found = fit("calibration", f"calibrate.data=[{{points: {points}}}]", exponent)["parameters"]
    for (name, value), known in zip(found.items(), (589, 1.1, 0.216)):
        compare(name, value, known, 0.02)


KNOWN = {"hardening.strength": 820, "hardening.offset": 0.012, "hardening.exponent": 0.17}
KNOWN |= {"fracture.a": 1.35, "fracture.b": 0.72, "fracture.c": 0.075}
ROUND = {"specimen": "round_bar", "length": 24, "diameter": 10, "element_size": 0.25}
FLAT = {"specimen": "flat_bar", "length": 24, "width": 10, "element_size": 0.25}
SPECIMENS = [
    ("axisymmetric", ROUND | {"diameter": 6, "imperfection": 0.01, "flattening": 2}, 5),
    ("axisymmetric", ROUND | {"notch_radius": 2, "notch_diameter": 6}, 1.2),
    ("plane_strain", FLAT | {"notch_radius": 8, "notch_width": 6}, 1.5),
    ("axisymmetric", ROUND | {"notch_radius": 10, "notch_diameter": 6}, 2),
    ("axisymmetric", ROUND | {"notch_radius": 4, "notch_diameter": 6}, 1.5),
]


def test_a_labs_whole_loop():
    """Hardening and Hosford-Coulomb from four specimens

    A known material makes the curves of a smooth bar, two notched bars and a notched strip, each to
    its end. The calibration starts from other values and wide bounds, and then predicts a fifth.
    """
    against(OWN)
    steel = {"density": 7.8e-9, "young_modulus": 205e3, "poisson_ratio": 0.3, "failure": {}}
    steel["hardening"] = {"law": "swift", "strength": 1100, "offset": 0.004, "exponent": 0.1}
    steel["fracture"] = {"criterion": "hosford_coulomb", "a": 1.8, "b": 1.2, "c": 0.02}
    case = {"analysis": {"geometry": "axisymmetric", "stop_when_parted": True}, "mesh": ROUND}
    case |= {"materials": {"m": steel}, "boundaries": {"top": {"displacement": {"y": 1}}}}
    data = []
    for geometry, mesh, stroke in SPECIMENS:
        own = {"analysis.geometry": geometry, "mesh": mesh, "boundaries.top.displacement.y": stroke}
        settings = own | {f"materials.m.{key}": value for key, value in KNOWN.items()}
        made = Run(case, *(f"{key}={json.dumps(value)}" for key, value in settings.items()))
        points = list(zip(made.history["top.displacement_y"], made.history["top.force_y"]))
        data.append({"points": points, "set": own, "held_out": len(data) == 4})
    bounds = ([500, 1400], [0.001, 0.05], [0.05, 0.35], [1, 2], [0.2, 1.6], [0, 0.2])
    case["calibrate"] = {
        "data": data,
        "parameters": {f"materials.m.{key}": own for key, own in zip(KNOWN, bounds)},
    }
    summary = fit(case)
    for name, known in KNOWN.items():
        compare(name, summary["parameters"][f"materials.m.{name}"], known, 0.03)
    compare(
        "the fifth specimen's fracture",
        summary["specimens"][4]["predicted_fracture"],
        made["fracture_displacement"],
        0.03,
    )


def top_hat(thickness, size):
    """Half of Sandia's top hat, in inches, as a Gmsh file. Its sides lean at 10 degrees."""
    lean, r = math.radians(10), 0.05
    out = (r * math.cos(lean), r * math.sin(lean))
    fillet, low = (0.417, 0.8), (0.39, 0.375)
    high = (low[0] - 0.2 * math.tan(lean), 0.575)
    side = (fillet[0] - out[0], fillet[1] - out[1])
    corner = (side[0] - (1.25 - side[1]) * math.tan(lean), 1.25)
    outline = [(0, 0), (0.8125, 0), (0.8125, 0.75), (fillet[0], 0.75), side, corner, (0, 1.25)]
    outline += [(0, 0.625), (high[0], 0.625), *((x + out[0], y + out[1]) for x, y in (high, low))]
    outline += [(low[0], 0.325), (0, 0.325)]
    graded = f"{size} + 0.35 * Max(Sqrt((x - 0.38)^2 + (y - 0.69)^2) - 0.12, 0)"
    arcs = {4: 14, 9: 15, 11: 16}
    lines = [
        f"Point({k + 1}) = {{{x}, {y}, 0}};"
        for k, (x, y) in enumerate([*outline, fillet, high, low])
    ]
    lines += [
        f"Circle({k}) = {{{k}, {arcs[k]}, {k + 1}}};"
        if k in arcs
        else f"Line({k}) = {{{k}, {k % 13 + 1}}};"
        for k in range(1, 14)
    ]
    lines += [
        "Curve Loop(1) = {1:13};",
        "Plane Surface(1) = {1};",
        "Recombine Surface{1};",
        "Mesh.RecombinationAlgorithm = 3;",
        "Mesh.MeshSizeExtendFromBoundary = 0;",
    ]
    lines += [
        f'Field[1] = MathEval; Field[1].F = "{graded}";',
        "Background Field = 1;",
    ]
    lines += [
        f"Extrude {{0, 0, {thickness / 2}}} {{ Surface{{1}}; Layers{{6}}; Recombine; }}",
        'Physical Volume("body") = {1};',
    ]
    Path("hat.geo").write_text("\n".join(lines) + "\n")
    subprocess.run(["gmsh", "-3", "hat.geo", "-o", "hat.msh"], check=True, capture_output=True)
    return {"file": str(Path("hat.msh").resolve()), "units": "in", "mirrored": ["x", "z"]}


def fit_one_direction(case, first, second):
    """A back stress that saturates at once rounds the knee of the curve."""
    metal = {
        key: case["materials"]["m"][key] for key in ("density", "young_modulus", "poisson_ratio")
    }
    metal["hardening"] = {
        "law": "voce",
        "yield_stress": 250,
        "saturation_stress": 330,
        "rate": 15,
        "slope": 100,
        "kinematic": [{"modulus": 3e4, "rate": 800}],
    }
    bounds = {
        "yield_stress": [200, 320],
        "saturation_stress": [260, 420],
        "rate": [5, 50],
        "slope": [0, 300],
    }
    data = [first | {"set": {}}, second | {"set": {}, "held_out": True}]
    own = case | {"analysis": {"geometry": "axisymmetric"}, "materials": {"m": metal}}
    own["calibrate"] = {
        "data": data,
        "parameters": {f"materials.m.hardening.{key}": ends for key, ends in bounds.items()},
        "objective": "rms",
        "starts": 1,
        "tolerance": 0.01,
    }
    fitted, other = fit(own, "mesh.element_size=0.5")["curves"]
    compare(
        f"{Path(first['file']).stem[8:]}, RMS error over the peak",
        fitted["rms_over_peak"],
        0,
        absolute=0.02,
    )
    note(
        f"{Path(second['file']).stem[8:]}, held out, RMS error over the peak",
        "",
        f"{other['rms_over_peak']:.3f}",
    )


def test_6061_in_three_directions_and_its_top_hat():
    """Measured 6061-T6: tension in three directions, and a top hat

    Sandia's tests, from the MatCal project, which are read as they are. The files are not shipped:
    CUPCONE_6061 names their folder. Each direction hardens in its own way, so each is first fitted
    by itself, through necking, to its first test. Its second test is held out, and in the rolling
    direction that one is 5 % stronger. Then one material with Hill's ratios is fitted to all six,
    and Cockcroft and Latham's work to where they end. It predicts the top hat, with the ratios in
    shear left at 1, since tension along the axes says nothing of them.
    """
    against(EXPERIMENT)
    if not PLATE.exists():
        raise Unavailable(f"there is no {PLATE}")
    x, y, z = [1, 0, 0], [0, 1, 0], [0, 0, 1]
    axes = "materials.m.hill.orientation"
    data = [
        {
            "file": str(path),
            "engineering": True,
            "units": ["in/in", "ksi"],
            "gauge_length": "1 in",
            "set": {axes: {"axis_1": first, "axis_2": second}},
        }
        for name, first, second in (("LT", y, z), ("RD", x, y), ("ST", z, x))
        for path in sorted(PLATE.glob(f"*CA-{name}-*.csv"))
    ]
    hat = {
        "mesh": top_hat(0.375, 0.022),
        "sets": {"hat": {"plane": {"y": "1.25 in"}}, "base": {"plane": {"y": 0}}},
    }
    hat["boundaries"] = {"hat": {"displacement": {"y": -2.2}}, "base": {"fixed": ["y"]}}
    # The first line of a file names the plane of shear.
    for name, first, second in (("RSTL", z, y), ("SRTL", z, x), ("TSRL", x, z)):
        own = hat | {axes: {"axis_1": first, "axis_2": second}}
        data += [
            {"file": str(path), "units": ["in", "lbf"], "held_out": True, "set": own}
            for path in sorted(PLATE.glob(f"*B-{name}-*.csv"))
        ]
    metal = {
        "density": "2700 kg/m^3",
        "young_modulus": "68.9 GPa",
        "poisson_ratio": 0.33,
        "hill": {"r22": 1, "r33": 1},
        "failure": {},
    }
    metal["hardening"] = {"law": "voce", "yield_stress": 290, "saturation_stress": 380, "rate": 15}
    metal["fracture"] = {"criterion": "cockcroft_latham", "work": 100}
    bounds = {
        "hardening.yield_stress": [240, 340],
        "hardening.saturation_stress": [320, 460],
        "hardening.rate": [5, 40],
    }
    bounds |= {"hill.r22": [0.85, 1.15], "hill.r33": [0.85, 1.15], "fracture.work": [20, 300]}
    case = {
        "analysis": {"geometry": "solid"},
        "mesh": {
            "specimen": "round_bar",
            "preset": "astm_e8",
            "diameter": "0.25 in",
            "imperfection": 0.006,
            "element_size": 0.8,
        },
        "materials": {"m": metal},
        "boundaries": {"top": {"displacement": {"y": 3.5}}},
        "calibrate": {
            "data": data,
            "parameters": {f"materials.m.{key}": own for key, own in bounds.items()},
            "objective": "rms",
            "samples": 2,
            "starts": 1,
            "tolerance": 0.01,
        },
    }
    for first, second in zip(data[0:6:2], data[1:6:2]):
        fit_one_direction(case, first, second)
    summary = fit(case)
    for curve, given in zip(summary["curves"][:6], data):
        note(
            f"one material, {Path(given['file']).stem[8:]}, RMS error over the peak",
            "",
            f"{curve['rms_over_peak']:.3f}",
        )
    for own, name in zip(summary["specimens"][3:], ("RSTL", "SRTL", "TSRL")):
        for what, scale, unit in (("peak", 1e-3, "kN"), ("fracture", 1, "mm")):
            low, high = (scale * value for value in own[f"measured_{what}"])
            found = scale * (own[f"predicted_{what}"] or math.nan)
            gap = f"{100 * (2 * found / (low + high) - 1):+.0f} %"
            note(
                f"top hat {name}, predicted {what}, {unit}",
                f"{low:.3g} to {high:.3g}",
                f"{found:.3g}",
                gap,
            )


def test_the_measured_304l_curve_through_necking():
    """Calibration to measured 304L steel

    Sandia's tensile test, from the MatCal project, through necking. The file is not shipped:
    CUPCONE_304L gives its path, and without it this is left out.
    """
    against(EXPERIMENT)
    if not MEASURED.exists():
        raise Unavailable(f"there is no {MEASURED}")
    voce = {
        "yield_stress": [200, 450],
        "saturation_stress": [500, 1600],
        "rate": [0.5, 6],
        "slope": [0, 700],
    }
    steel = {"density": "7900 kg/m^3", "young_modulus": "195 GPa", "poisson_ratio": 0.27}
    data = {"file": str(MEASURED), "displacement": "extensometer_mm", "force": "force_kN"}
    case = {
        "analysis": {"geometry": "axisymmetric", "duration": 1.5e-3},
        "mesh": {
            "specimen": "round_bar",
            "length": 25,
            "diameter": 6.35,
            "imperfection": 0.005,
            "element_size": 0.55,
        },
        "materials": {
            "m": steel | {"hardening": {"law": "voce"} | {k: v[1] for k, v in voce.items()}}
        },
        "boundaries": {"top": {"displacement": {"y": 9.7}}},
        "calibrate": {
            # The file's elongation over its strain gives the gauge length.
            "data": [data | {"gauge_length": 19.29, "from": 0.1}],
            "parameters": {f"materials.m.hardening.{key}": bounds for key, bounds in voce.items()},
            "objective": "rms",
            "tolerance": 5e-3,
            "trials": 200,
        },
    }
    summary = fit(case)
    compare("RMS error over the peak", summary["curves"][0]["rms_over_peak"], 0, absolute=0.02)


main(globals())
