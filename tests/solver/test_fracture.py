"""Composed materials in elements: criteria, principal values, and two diffused fields."""

import itertools
import json
import math

from blocks import ALL_GEOMETRIES, STEEL, block, pull, section, write_stack
from composed import CRITERION, HOT, PLASTICITIES, WORK, integrate, material
from harness import Run, interpolate, main, near

UNIAXIAL = ("axisymmetric", "plane_stress", "solid")
SLOW = {"duration": 6e-5, "kinematics": "small"}


def at(run, column, strain):
    history = run.history
    return interpolate(history["p.equivalent_plastic_strain"], history[column], strain)


def test_each_plasticity_with_rate_heat_and_a_criterion():
    top = {"velocity": {"y": 2000}, "amplitude": [[0, 0], [3e-6, 1], [1, 1]]}
    for (index, name), rate in itertools.product(enumerate(PLASTICITIES), (None, 2000)):
        wanted = integrate(name, 0.15, axial_rate=rate)
        whole = material(name, CRITERION, HOT if rate else {})
        for k, geometry in enumerate(UNIAXIAL):
            precision = "mixed" if k == index % 3 else "double"
            options = {"duration": 1e-4, "kinematics": "small", "precision": precision}
            run = Run(block(geometry, top, material=whole, **options))
            for output, value in wanted.items():
                near(at(run, f"p.{output}", 0.15), value, 5e-3)
            assert run["energy_error"] < 0.01 and run["deleted_elements"] == 0


def test_a_criterion_fails_at_one_and_only_if_asked():
    perfect = {"hardening": {"law": "linear", "yield_stress": 1000}}
    for geometry, action in itertools.product(ALL_GEOMETRIES, ("delete", "weaken", None)):
        failure = {"failure": {"action": action}} if action else {}
        whole = material("von_mises", CRITERION, perfect, failure)
        run = Run(block(geometry, pull(0.35), material=whole, **SLOW | {"duration": 2e-4}))
        # In plane strain the stress and the strain along the pull are 2 / root 3 and root 3 / 2 of
        # the equivalent ones, so the criterion is met at 3 / 4 of the uniaxial strain.
        elastic = 0.005 * (2 / math.sqrt(3) * (1 - 0.09) if geometry == "plane_strain" else 1)
        if action:
            near(
                run["fracture_displacement"],
                WORK / 1000 * (0.75 if geometry == "plane_strain" else 1) + elastic,
                0.015,
            )
            near(run["max_damage"], 1, 2e-3)
        assert run["deleted_elements"] + run["weakened_elements"] == (action is not None)
        assert action or run["max_damage"] > 1.3


def test_a_criterion_that_fails_nothing_is_reported():
    run = Run(block("solid", pull(0.1), material=material("lemaitre", CRITERION), **SLOW))
    wanted = integrate("lemaitre", run.last("p.equivalent_plastic_strain"))["fracture_indicator"]
    near(run["max_fracture_indicator"], wanted, 5e-3)
    # The force falls as the section shrinks, which is no fracture.
    perfect = material(
        "von_mises", CRITERION, {"hardening": {"law": "linear", "yield_stress": 400}}
    )
    run = Run(block("solid", pull(1.5), material=perfect, duration=2e-4))
    assert run.last("top.force_y") < run["peak_force"] / 2 and run["fracture_displacement"] is None
    coarse = ["mesh.element_size=1.7", "drawing.speed=1e5", "output.frames=0"]
    wire = Run("wire_chevrons", *coarse, f"materials.steel={json.dumps(perfect)}")
    assert wire["damage_ratio"] == wire["axis_damage"] > 0


def test_a_nonlocal_criterion_on_von_mises():
    """A bar flows evenly, and only its lower half has a criterion that grows."""
    heights, length = (0.125, 3.875, 4.125, 6.125), 1.5
    for geometry in UNIAXIAL:
        case = block(geometry, pull(0.8), (1, 32, 1), (0.25, 8, 0.25), **SLOW | {"duration": 2e-4})
        smoothed = material("von_mises", {"nonlocal": {"length": length}})
        case["materials"] = {
            half: smoothed | {"elements": half, "fracture": CRITERION["fracture"] | {"work": work}}
            for half, work in (("lower", 20), ("upper", 1e12))
        }
        case["output"]["probes"] = {f"p{k}": [0.1, y] for k, y in enumerate(heights)}
        run = Run(case)
        strain = (0.1 - 400 / 200e3) / (1 + 500 / 200e3)
        step = (400 + 250 * strain) * strain / 20
        near(run.last("p0.damage"), step, 0.01)
        for k, y in enumerate(heights):
            tail = math.cosh(min(y, 8 - y) / length) / (2 * math.cosh(4 / length))
            near(run.last(f"p{k}.nonlocal_damage"), step * (1 - tail if y < 4 else tail), 0.012)
        failed = Run(case, "materials.lower.failure={action: delete}")
        assert failed["deleted_elements"] > 0 and failed["first_failure_y"] < 2
        near(failed["max_damage"], 1, 5e-3)


def test_principal_values_delete_and_weaken():
    criteria = (("principal_stress", 1000), ("principal_strain", 0.005))
    for geometry, (criterion, critical), action, kinematics in itertools.product(
        ALL_GEOMETRIES, criteria, ("delete", "weaken"), ("finite", "small")
    ):
        failure = {"criterion": criterion, "critical": critical, "action": action}
        options = {"duration": 2e-4, "kinematics": kinematics, "stop_at_force_fraction": 0.3}
        case = block(geometry, pull(0.008), material={"failure": failure}, **options)
        run = Run(case, "output.rows=2000")
        modulus = 200e3 / (1 - 0.09 if geometry == "plane_strain" else 1)
        stress = 1000 if criterion == "principal_stress" else 0.005 * modulus
        near(run["peak_force"], stress * section(geometry), 0.012)
        near(run["fracture_displacement"], stress / modulus, 0.012)
        assert run[f"{action.rstrip('e')}ed_elements"] == 1 and run["energy_error"] < 0.01
        assert "stop_at_force_fraction" in run["reason"]
        status = run.history["p.status"]
        failed_in = run.history["time"][status.index(max(status))]
        near(run["first_failure_time"], failed_in, absolute=2 * run["first_time_step"])


def test_a_principal_value_out_of_the_plane_counts():
    """A squeezed block is strained most across, where only the hoop or the thickness is free."""
    failure = {"failure": {"criterion": "principal_strain", "critical": 0.002}}
    for kinematics in ("finite", "small"):
        case = block(
            "plane_stress", pull(-0.01), material=failure, **SLOW | {"kinematics": kinematics}
        )
        case["boundaries"]["right"] = {"fixed": ["x"]}
        near(Run(case, "output.rows=2000")["fracture_displacement"], 0.002 * 0.7 / 0.3, 0.012)
        # A thin ring under pressure has the hoop stress p r / t.
        ring = {"failure": {"criterion": "principal_stress", "critical": 500}}
        case["analysis"] |= {"geometry": "axisymmetric", "duration": 2e-3}
        case["mesh"]["file"] = write_stack(2, [((1, 1), (1, 1), (20, 0))], numbered=False)
        case["materials"]["m"] = STEEL | ring
        case["boundaries"] = {"left": {"pressure": 40}, "bottom": {"fixed": ["y"]}}
        run = Run(case, "output.probes=null")
        near(run["peak_force"] / (2 * math.pi * 20), 500 / 20, 0.025)
        assert run["deleted_elements"] == 1


def test_one_mesh_has_nonlocal_damage_and_a_phase_field():
    """Two bars apart are each strained evenly, so neither field has a gradient."""
    for geometry in ("plane_stress", "solid"):
        dimension = 3 if geometry == "solid" else 2
        bars = [((2, 2, 2), (1, 1, 1), (2 * k, 0, 0)) for k in range(2)]
        ductile = material("lemaitre", {"nonlocal": {"length": 1}})
        brittle = STEEL | {"phase_field": {"toughness": 20, "length": 1, "split": "none"}}
        case = {
            "analysis": {"geometry": geometry} | SLOW,
            "mesh": {"file": write_stack(dimension, bars)},
            "sets": {"second": {"min": {"x": 1.5}}},
            "materials": {"ductile": ductile, "brittle": brittle | {"elements": "second"}},
            "boundaries": {"top0": pull(0.1), "top1": pull(0.004)},
            "output": {"rows": 100, "probes": {"p": [0.3, 0.3], "q": [2.3, 0.3]}},
        }
        case["boundaries"] |= {f"bottom{k}": {"fixed": ["y"]} for k in range(2)}
        run = Run(case, "analysis.diffusion.tolerance=1e-5")
        near(at(run, "p.nonlocal_damage", 0.08), integrate("lemaitre", 0.08)["damage"], 0.01)
        drive = 200e3 * 0.004**2
        near(run.last("q.phase_field"), drive / (20 + drive), 0.01)
        assert run.last("p.phase_field") == run.last("q.nonlocal_damage") == 0


def test_nonlocal_damage_does_not_heal_beside_a_deletion():
    probes = ", ".join(f"p{k}: [{2 * k}, 1]" for k in range(3))
    settings = ["mesh.element_size=0.9", "analysis.duration=2e-4", f"output.probes={{{probes}}}"]
    run = Run("round_bar_fracture", *settings, "boundaries.top.displacement.y=1.2")
    assert run["deleted_elements"] > 0
    for k in range(3):
        damage = run.history[f"p{k}.nonlocal_damage"]
        assert damage == sorted(damage) and damage[-1] > 0.1


def test_smoothed_porosity_still_closes_under_pressure():
    """In an even state the smoothed porosity is the local one."""
    porous = {"hardening": {"law": "linear", "yield_stress": 200}, "nonlocal": {"length": 1}}
    porous["gtn"] = {"initial_porosity": 0.05}
    case = block("plane_strain", pull(-0.03), material=porous, duration=1e-5)
    case["boundaries"]["right"] = {"fixed": ["x"]}
    run = Run(case)
    near(run.last("p.nonlocal_damage"), run.last("p.damage"), 0.01)
    assert run.last("p.damage") < 0.03


main(globals())
