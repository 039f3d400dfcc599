"""Load steps, rotation, forces, gravity, damping and initial damage against formulas."""

import math

from blocks import GEOMETRIES, STEEL, block, pull, section
from closed_forms import failed_cell
from harness import Run, main, near, refused

E, RHO = STEEL["young_modulus"], STEEL["density"]
BAR = {"poisson_ratio": 0}
PLASTIC = {"hardening": {"law": "linear", "yield_stress": 300}}
RELEASE = {"boundaries": {"top": None}}


def at_end_of(run, step, column):
    return [v for v, s in zip(run.history[column], run.history["step"]) if s == step][-1]


def test_a_bar_is_loaded_reversed_and_released():
    """With isotropic hardening H it flows at 300 + H (plastic strain), whichever way."""
    tangent = 1 / (1 / E + 1 / 2000)
    for geometry in ("axisymmetric", "plane_stress", "solid"):
        steel = {"hardening": {"law": "linear", "yield_stress": 300, "slope": 2000}}
        case = block(geometry, pull(0.01), (1, 2, 1), material=steel, kinematics="small")
        case["steps"] = [{}, {"boundaries": {"top": pull(-0.005)}}, RELEASE]
        run = Run(case)
        first = 300 + tangent * (0.01 - 300 / E)
        second = first + tangent * (0.015 - 2 * first / E)
        near(at_end_of(run, 1, "top.force_y"), first * section(geometry), 0.002)
        near(at_end_of(run, 2, "top.force_y"), -second * section(geometry), 0.002)
        near(run.last("top.displacement_y"), -0.005 + second / E, 0.002)
        assert abs(run.last("top.force_y")) < 0.1 and run["energy_error"] < 1e-3
        assert run.last("kinetic_energy") < 1e-6 * max(run.history["elastic_energy"])


def test_a_load_stays_until_a_step_changes_it():
    for geometry in GEOMETRIES:
        area = section(geometry)
        case = block(geometry, {"force": {"y": 100 * area}}, (3, 2, 2), material=BAR)
        changes = [{"traction": {"y": 50}}, {"fixed": ["y"]}, {"velocity": {"y": 10}}]
        case["steps"] = [{}, {}, *({"duration": 2e-5, "boundaries": {"top": c}} for c in changes)]
        run = Run(case, "analysis.kinematics=small")
        for step, stress in enumerate([100, 100, 50, 50, 50 + 10 * 2e-5 * E], 1):
            near(at_end_of(run, step, "p.stress_yy"), stress, 0.01)
            near(at_end_of(run, step, "top.displacement_y"), stress / E, 0.01)


def test_tools_come_and_go():
    """The first platen flattens the bar for good, and the second finds it that much shorter."""
    for geometry in ("axisymmetric", "plane_stress", "solid"):
        case = block(geometry, None, (2, 2, 1), material=PLASTIC, kinematics="small")
        platen = {"shape": "plane", "point": {"y": 1}, "normal": {"y": -1}}
        case["contact"] = {"first": platen | pull(-0.005)}
        case["steps"] = [{}, {"contact": {"first": pull(-0.01)}}, {"contact": {"first": None}}]
        case["steps"] += [{"contact": {"second": platen | pull(-0.009)}}]
        run = Run(case)
        near(at_end_of(run, 2, "first.force_y"), -300 * section(geometry), 0.002)
        near(at_end_of(run, 3, "p.displacement_y"), -(0.01 - 300 / E) / 2, 0.005)
        near(run.last("second.force_y"), -(300 - 0.001 * E) * section(geometry), 0.02)
        assert run.last("first.force_y") == 0 and run["max_penetration"] < 1e-3


def test_a_bent_strip_springs_back():
    """A curvature k leaves k (1 - 3r/2 + r^3/2), where r is the curvature at first yield over k."""
    case = block("plane_stress", None, (24, 12), (6, 1), material=PLASTIC, kinematics="small")
    curvature = 3 * (2 * 300 / E)
    turn = {"rotation": {"z": math.degrees(6 * curvature)}}
    case["boundaries"] = {"right": turn, "left": {"fixed": ["x"]}}
    case["steps"] = [{}, {"boundaries": {"right": None}}]
    run = Run(case)
    near(at_end_of(run, 1, "right.moment_z"), 300 / 4 * (1 - 1 / 27), 0.02)
    near(run.last("right.rotation_z"), turn["rotation"]["z"] * (1 - 1 / 2 + 1 / 54), 0.03)


def twisted_bar(top, **analysis):
    mesh = {"specimen": "cylinder", "height": 0.5, "diameter": 2, "element_size": 0.2}
    return {
        "analysis": {"geometry": "solid", **analysis},
        "mesh": mesh | {"symmetry": False},
        "materials": {"m": STEEL | PLASTIC},
        "boundaries": {"bottom": {"fixed": ["x", "y", "z"]}, "top": top},
        "output": {"rows": 200},
    }


def test_torsion_reaches_the_limit_moment():
    limit = 2 * math.pi * 300 / math.sqrt(3) / 3
    run = Run(twisted_bar({"rotation": {"y": 2}}, duration=1e-5))
    near(run.last("top.moment_y"), limit, 0.03)
    near(run.last("top.rotation_y"), 2, 1e-4)
    near(run["peak_moment"], limit, 0.03)
    assert run["peak_force"] is None and run["energy_error"] < 1e-3
    spun = Run(twisted_bar({"angular_velocity": {"y": "-3000 rad/s"}}, duration=1e-5))
    near(spun.last("top.moment_y"), -limit, 0.03)
    near(spun.last("top.rotation_y"), -math.degrees(0.03), 0.005)


def test_a_block_that_is_turned_far_about_a_point_stays_unstrained():
    case = block("plane_strain", None, duration=2e-3)
    case["boundaries"] = {"left": {"rotation": {"z": 270}, "about": [-1, 0]}}
    case["output"]["probes"]["p"] = [1, 0]
    run = Run(case)
    near(run.last("p.displacement_x"), -2, 1e-4)
    near(run.last("p.displacement_y"), -2, 1e-4)


def test_gravity_weighs_the_true_mass():
    for geometry in GEOMETRIES:
        case = block(geometry, None, (2, 4, 1), material=BAR, mass_scaling={"factor": 9})
        run = Run(case | {"gravity": {"y": "-9.81 m/s^2"}})
        near(run.last("bottom.force_y"), RHO * 9810 * section(geometry), 0.002)
        case = block(geometry, None, duration=1e-5) | {"boundaries": {}}
        run = Run(case | {"gravity": {"y": -1e6}})
        near(run.last("p.velocity_y"), -10, 1e-6)
        near(run.last("external_work"), run.last("kinetic_energy"), 1e-3)


def test_a_given_damping_slows_a_body_exponentially():
    for geometry in GEOMETRIES:
        case = block(geometry, None, duration=1e-4, damping=2e4) | {"boundaries": {}}
        run = Run(case | {"initial_velocity": {"all": {"y": 100}}})
        near(run.last("p.velocity_y"), 100 * math.exp(-2), 0.005)
        near(
            run.last("damping_energy"), run.history["kinetic_energy"][0] * (1 - math.exp(-4)), 0.005
        )


def test_automatic_damping_stills_a_broken_bar_and_leaves_forces_alone():
    """The forces are compared with our own, without damping."""
    brittle = BAR | {
        "elements": "lower",
        "failure": {"criterion": "principal_stress", "critical": 200},
    }
    case = block("axisymmetric", pull(0.016), (1, 8), (1, 8), material=BAR)
    case["materials"]["weak"] = STEEL | brittle
    damped, free = Run(case), Run(case, "analysis.damping=none")
    assert damped["peak_force"] == free["peak_force"] and free.last("damping_energy") == 0
    assert damped.last("kinetic_energy") + damped.last("elastic_energy") < 1e-4 * max(
        free.history["elastic_energy"]
    )
    assert damped["energy_error"] < free["energy_error"] + 0.01
    case = block("axisymmetric", pull(0.05), (1, 8), (1, 8), material=PLASTIC)
    case["steps"] = [{}, {"boundaries": {"top": pull(0.1)}}]
    damped, free = Run(case), Run(case, "analysis.damping=none")
    for one, other in zip(damped.history["top.force_y"], free.history["top.force_y"]):
        near(one, other, absolute=0.002 * free["peak_force"])


def test_one_failed_cell_spreads_as_the_exact_profile():
    for configuration, stretch in (("reference", 1.2), ("current", 1.2), ("current", 0.8)):
        for cells_away in (3, 8):
            near(*failed_cell(configuration, stretch, cells_away), 0.02)


def test_an_initial_phase_field_falls_off_exponentially():
    field = {"phase_field": {"toughness": 1, "length": 1}}
    case = block("plane_strain", {"fixed": ["y"]}, (1, 80), (0.1, 8), material=field, duration=1e-7)
    case["output"]["probes"]["p"] = [0.05, 1.55]
    run = Run(case | {"initial_damage": {"bottom": 1}})
    near(run.last("p.phase_field"), math.exp(-1.55), 0.02)
    refused(block("plane_strain", pull(0.01)), "initial_damage.all=0.5", says="has a damage law")


def test_the_stabilisation_has_its_factors():
    """One element that is bent by its corners has only the hourglass stiffness."""
    case = block("plane_strain", None, duration=1e-5, kinematics="small")
    case["boundaries"] = {"right": {"rotation": {"z": 0.1}}, "left": {"rotation": {"z": -0.1}}}
    moments = [Run(case, f"analysis.hourglass={k}").last("right.moment_z") for k in (1, 3)]
    near(moments[1], 3 * moments[0], 1e-3)
    case = block("plane_strain", pull(-0.001), duration=1e-5)
    works = [
        Run(case, f"analysis.bulk_viscosity=[{b}, 0]").last("viscous_energy")
        for b in (0, 0.06, 0.12)
    ]
    assert works[0] == 0
    near(works[2], 2 * works[1], 0.01)


def test_loading_that_cannot_be_is_refused():
    case = block("plane_strain", pull(0.01)) | {"steps": [{}, RELEASE]}
    refused(case, "analysis.duration=1e-5", says="duration of its own")
    refused(case, "steps.1.boundaries={tpo: null}", says="nothing to release")
    refused(
        case, "steps.1.boundaries={tpo: {fixed: [y]}}", says=["steps.1.boundaries.tpo", "no set"]
    )
    refused(case, "steps.1.contact={punch: {friction: 0.1}}", says="needs a 'shape'")
    refused(case, "steps.1.duration=1e-12", says="too short")
    refused(
        case, "steps.0={duration: 1e-5, boundaries: {right: {velocity: {x: 1}}}}", says="goes on"
    )
    refused(case, "boundaries.top={rotation: {x: 5}}", says="turns about z")
    refused(case, "boundaries.top={rotation: {z: 5}}", says="moves it otherwise")
    refused(case, "materials.m.rigid=true", says="another material that deforms")
    refused(twisted_bar({"rotation": {"y": 2}}), "mesh.symmetry=true", says="plane of symmetry")


main(globals())
