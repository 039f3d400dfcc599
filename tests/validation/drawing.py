"""Dies, windows, passes, damage models and chevron cracks."""

import itertools

from evidence import OWN, PUBLISHED, against, compare, main, observe
from harness import Run, columns

COARSE = "mesh.element_size=0.5"
STEADY = ["drawing_force", "axis_damage", "axis_plastic_strain", "axis_mean_triaxiality"]


def test_a_stiff_die_and_a_solid_wire_match_the_plain_model():
    """Drawing: a stiff die, and a solid wire

    Each against the axisymmetric model with a rigid die.
    """
    against(OWN)
    plain = Run("wire_drawing", COARSE)
    stiff = Run("wire_deformable_die", COARSE, "materials.carbide.young_modulus=2e7")
    solid = Run("wire_drawing", COARSE, "analysis.geometry=solid", threads=2)
    for name, run in (("stiff die", stiff), ("solid", solid)):
        for key in STEADY[:3]:
            compare(f"{name}: {key}", run[key], plain[key], 0.03)
        assert run["max_penetration"] < 0.02 and run["energy_error"] < 0.01
    held = stiff.history["die_casing.force_y"][-400:]
    compare("stiff die: mean force on the casing", -sum(held) / 400, plain["drawing_force"], 0.02)


def test_a_window_matches_the_whole_wire():
    """Drawing: the window

    Against the whole wire.
    """
    against(OWN)
    whole = Run("wire_drawing", COARSE, "mesh.length=100", "drawing.window=false")
    window = Run("wire_drawing", COARSE, "mesh.length=100", "drawing.window=true")
    for key in [*STEADY, "axis_triaxiality"]:
        compare(key, window[key], whole[key], 0.01)
    assert window["elements"] < 0.4 * whole["elements"] and window["energy_error"] < 0.01


def test_where_each_model_puts_damage():
    """Drawing: where each model puts damage

    Whelan's comparison at 10 % and 6°. The GTN and phase-field parameters are stand-ins.
    """
    against(PUBLISHED)
    pass_ = ["drawing.dies.0={reduction: 10 %, half_angle: 6}", "drawing.friction=0.1"]
    pass_ += ["mesh.element_size=0.4", "materials.steel.hardening.saturation_slope=250"]
    pass_ += ["materials.steel.lemaitre=null", "materials.steel.failure=null"]
    births = "nucleation: {fraction: 0.04, mean_strain: 0.03, deviation: 0.02}"
    models = {
        "lemaitre={strength: 13.5, closure: 0.2, triaxiality_cutoff: -0.3333333}": True,
        f"gtn={{initial_porosity: 0.002, {births}}}": True,
        "lemaitre={strength: 13.5, triaxiality_cutoff: -0.3333333}": False,
        "phase_field={toughness: 1000, length: 0.6532}": False,
    }
    for model, on_axis in models.items():
        run = Run("wire_drawing", *pass_, f"materials.steel.{model}")
        profile = columns((run.folder / "profile.csv").read_text().splitlines())
        worst = profile["radius"][profile["damage"].index(max(profile["damage"]))]
        name = model.split("=")[0] + " with closure" * ("closure" in model)
        expected = "on the axis" if on_axis else "off the axis"
        observe(name, expected, f"radius {worst:.2f}", (worst < 0.5) == on_axis)


def test_chevrons_are_separate_periodic_and_internal():
    """Drawing: chevron cracks

    Whelan's case, `wire_chevrons`. With deletion the cross-check has a pitch near 12 in the
    drawn wire, which is 9.6 undrawn.
    """
    against(PUBLISHED)
    depths = [5 + k / 2 for k in range(90)]
    probes = [f"a{k}: [0.1, {75 - 13 - depth}]" for k, depth in enumerate(depths)]
    probes += [f"s{k}: [6, {75 - 13 - depth}]" for k, depth in enumerate(depths)]
    for action in ("delete", "weaken"):
        settings = [f"output.probes={{{', '.join(probes)}}}", "output.rows=200"]
        run = Run("wire_chevrons", f"materials.steel.failure.action={action}", *settings, threads=2)
        failed = [run.last(f"a{k}.status") > 0 for k in range(90)]
        starts = [depths[k] for k in range(1, 90) if failed[k] and not failed[k - 1]]
        pitches = [b - a for a, b in itertools.pairwise(starts)]
        periodic = len(pitches) >= 2 and max(pitches) < 1.3 * min(pitches) and sum(failed) < 45
        observe(action, "separate and periodic", f"undrawn pitches {pitches}", periodic)
        assert not any(run.last(f"s{k}.status") for k in range(90)) and not run["snapped"]


main(globals())
