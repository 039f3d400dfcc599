"""The criteria, Hill's surface, back stresses and softening at a point, by their equations."""

import math
from pathlib import Path

from blocks import STEEL
from closed_forms import hill_in_plane, hosford_coulomb_strain
from harness import Run, case_file, columns, cupcone, interpolate, main, near, refused
from wires import drawing, slab_stress

E = STEEL["young_modulus"]
LINEAR = {"law": "linear", "yield_stress": 300, "slope": 1000}
STATES = {"triaxiality": [-0.2, 0, 1 / 3, 0.6, 1.1], "lode": [1, 0.9, 0.4, 0, -1], "strain": 4}


def one(material, **path):
    return {"materials": {"m": STEEL | {"hardening": LINEAR} | material}, "point": path}


def point(material, **path):
    return columns(cupcone("point", case_file(one(material, **path))).stdout.splitlines())


def check_locus(material, formula, states=STATES):
    lines = cupcone("point", case_file(one(material, locus=states)), "--locus").stdout.splitlines()
    for line in lines[1:]:
        triaxiality, lode, strain, _ = line.split(",")
        expected = formula(float(triaxiality), float(lode))
        assert bool(strain) == (expected < states["strain"]), line
        if strain:
            near(float(strain), expected, 1e-3, 2e-4)
    assert len(lines) == 1 + len(states["triaxiality"]) * len(states["lode"])


def test_rice_and_tracey():
    law = {"fracture": {"criterion": "rice_tracey", "constant": 0.5}}
    check_locus(law, lambda eta, _: 0.5 * math.exp(-1.5 * eta))
    porous = law | {"cam_clay": {"m": 0.3}, "nonlocal": {"length": 1}}
    check_locus(porous, lambda eta, _: 0.5 * math.exp(-1.5 * eta), STATES | {"lode": [0.4]})


def test_hosford_and_coulomb_by_its_series_and_by_its_powers():
    for a, c, n in ((1.3, 0.07, 0.1), (1, 0, 0.13), (0.6, 0.05, 0.1), (12, 0.1, 0.25)):
        law = {"criterion": "hosford_coulomb", "a": a, "b": 0.2, "c": c, "n": n}
        check_locus(
            {"fracture": law}, lambda *state, k=(a, 0.2, c, n): hosford_coulomb_strain(*state, *k)
        )
    law = {"criterion": "hosford_coulomb", "a": 1.5, "b": 0.01, "c": 0.5}
    squeezed = {"triaxiality": [-3], "lode": [0], "strain": 0.1}
    check_locus({"fracture": law}, lambda *_: math.inf, squeezed)


def level(points, x):
    xs, ys = zip(*points)
    return ys[0] if x <= xs[0] else ys[-1] if x >= xs[-1] else interpolate(xs, ys, x)


def test_a_table_of_one_curve_or_several_in_any_order():
    shear, tension = [(0, 0.3), (0.5, 0.2), (1, 0.05)], [(0.2, 0.5), (0.9, 0.1)]
    check_locus(
        {"fracture": {"criterion": "table", "points": shear}}, lambda eta, _: level(shear, eta)
    )
    rows = [(x, 0, y) for x, y in shear] + [(x, 0.9, y) for x, y in tension]
    lines = [f"{y};{xi};{x}".replace(".", ",") for x, xi, y in reversed(rows)]
    Path("locus.csv").write_text("\n".join(["Fracture strain;Lode;Triaxiality", *lines]))

    def between(eta, xi):
        return level([(0, level(shear, eta)), (0.9, level(tension, eta))], xi)

    for table in ({"points": rows}, {"file": "locus.csv"}):
        check_locus({"fracture": {"criterion": "table"} | table}, between)
    Path("angle.csv").write_text("triaxiality,Lode angle,strain\n0,0,1\n")
    for table, says in (
        ({"points": [[0.3, 0], [0.2, 1]]}, "row 1: the failure strain"),
        ({"points": [[0, 1], [0, 2]]}, "row 2: an earlier row"),
        ({"points": [[0, 2, 1]]}, "from -1 to 1"),
        ({"file": "angle.csv"}, "normalised Lode angle"),
    ):
        refused(one({"fracture": {"criterion": "table"} | table}), says=says)


def test_swift_and_voce_are_mixed_by_their_weight():
    law = {"law": "swift_voce", "weight": 0.7, "strength": 900, "offset": 0.01, "exponent": 0.2}
    law |= {"yield_stress": 350, "saturation_stress": 700, "rate": 12}
    path = point({"hardening": law}, steps=20)
    for alpha, stress in zip(path["plastic_strain"][1:], path["stress"][1:]):
        swift, voce = 900 * (0.01 + alpha) ** 0.2, 700 - 350 * math.exp(-12 * alpha)
        near(stress * math.exp(stress * 0.4 / E), 0.7 * swift + 0.3 * voce, 1e-5)


def small(material, **path):
    case = one(material, **path) | {"analysis": {"kinematics": "small"}}
    return columns(cupcone("point", case_file(case)).stdout.splitlines())


def test_hill_gives_the_yield_stress_and_lankfords_ratio_at_any_angle():
    r = (1.8, 1.2, 2.3)
    for degrees in (0, 20, 45, 90):
        turn = math.radians(degrees)
        hill = {"lankford": r, "orientation": {"axis_1": [math.sin(turn), math.cos(turn), 0]}}
        path = small({"hill": hill, "hardening": LINEAR | {"slope": 0}}, strain=0.05, steps=5)
        share, ratio = hill_in_plane(r, turn)
        stress = path["stress"][-1]
        near(stress, 300 * share, 1e-5)
        across = [path[f"lateral_strain_{k}"][-1] + 0.3 * stress / E for k in (2, 3)]
        near(across[0] / across[1], ratio, 1e-4)
        near(path["plastic_strain"][-1] * 300, stress * (0.05 - stress / E), 1e-4)


def test_each_ratio_is_that_of_its_own_axes():
    ratios = {"r11": 1.1, "r22": 0.9, "r33": 1.25, "r12": 0.8, "r23": 1.3, "r31": 0.7}
    flat = LINEAR | {"slope": 0}
    for name, first, second in (
        ("r22", "x", "y"),
        ("r11", "y", "z"),
        ("r33", "z", "x"),
        ("r11", "y", "x"),
    ):
        hill = ratios | {"orientation": {"axis_1": {first: -2}, "axis_2": {second: 1}}}
        path = small({"hill": hill, "hardening": flat}, strain=-0.01, steps=2)
        near(path["stress"][-1], -300 * ratios[name], 1e-5)
    for k, name in enumerate(("r12", "r23", "r31")):
        shear = [[0, 0, 0, *(0.01 * (k == i) for i in range(3))]]
        path = small({"hill": ratios, "hardening": flat}, path="table", points=shear, steps=2)
        near(path["mises"][-1], 300 * ratios[name], 1e-5)


def test_back_stresses_follow_their_exponentials_through_reversals():
    terms = [(60e3, 600), (6e3, 50), (900, 0), (200e3, 5000)]
    hardening = LINEAR | {"kinematic": [{"modulus": c, "rate": g} for c, g in terms]}
    path = small({"hardening": hardening}, strain=[0.02, -0.01, 0.004], steps=320)
    backs, last = [0] * 4, 0
    for row in range(1, 321):
        alpha, sign = (
            path["plastic_strain"][row],
            1 if path["strain"][row] > path["strain"][row - 1] else -1,
        )
        step, last = alpha - last, alpha
        backs = [
            x + sign * c * step
            if g == 0
            else sign * c / g + (x - sign * c / g) * math.exp(-g * step)
            for x, (c, g) in zip(backs, terms)
        ]
        if step > 0:
            near(path["stress"][row], sum(backs) + sign * (300 + 1000 * alpha), 2e-5)


def test_softening_by_a_displacement_or_an_energy():
    law = {
        "hardening": LINEAR | {"slope": 0},
        "fracture": {"criterion": "rice_tracey", "constant": 0.1},
    }
    start = 0.1 * math.exp(-0.5)
    for evolution in ({"displacement": 0.05}, {"energy": 300 * 0.05 / 2}):
        path = small(law | {"failure": {"evolution": evolution}}, strain=0.3, length=0.5, steps=300)
        for strain, stress, lost in zip(
            *(path[k][5:] for k in ("plastic_strain", "stress", "degradation"))
        ):
            near(lost, min(max(strain - start, 0) * 0.5 / 0.05, 1), absolute=3e-4)
            near(stress, 300 * (1 - lost), absolute=3.01 if lost > 0.99 else 1e-3)
        assert path["stress"][-1] == 0


def test_a_wire_is_drawn_twice_with_hills_surface_or_a_back_stress():
    """Along a slender die the flow is nearly that of a tensile test, and Sachs' formula holds."""
    case = drawing(dies=[{"reduction": 0.2, "half_angle": 3}] * 2)
    plain = Run(case)["passes"]
    near(plain[0]["drawing_stress"], slab_stress("axisymmetric"), 0.15)
    for setting, factor in (
        ("hill={r11: 1.2, r22: 1.3, r33: 1.2, r12: 1.3, r23: 1.3}", 1.3),
        ("hardening.kinematic=[{modulus: 5e4, rate: 1000}]", 1.5),
    ):
        run = Run(case, f"materials.m.{setting}")
        for own, other in zip(run["passes"], plain):
            near(own["drawing_stress"], factor * other["drawing_stress"], 0.03)
            near(own["stress_ratio"], other["stress_ratio"], 0.05)
        assert run["energy_error"] < 0.01


def test_what_cannot_go_together_is_refused_with_its_reason():
    kinematic = {"hardening": LINEAR | {"kinematic": [{"modulus": 1000}]}}
    criterion = {"fracture": {"criterion": "rice_tracey", "constant": 1}}
    crack = {"action": "crack", "cohesive": {"toughness": 1}, "evolution": {"energy": 1}}
    for material, says in (
        ({"hill": {"r22": 0.4}}, "open yield surface"),
        ({"hill": {"r22": 0.9, "lankford": [1, 1, 1]}}, "give either"),
        ({"hill": {"orientation": {"axis_1": [1, 1], "axis_2": [2, 2]}}}, "parallel"),
        ({"hill": {}, "gtn": {"initial_porosity": 0.01}}, "isotropic"),
        (kinematic | {"lemaitre": {"strength": 1}}, "failure.evolution"),
        ({"hardening": LINEAR | {"kinematic": [{"modulus": 1}] * 5}}, "at most 4"),
        (criterion | {"failure": {"evolution": {}}}, "either 'displacement' or 'energy'"),
        (criterion | {"failure": crack}, "cohesive law"),
    ):
        refused(one(material), says=says)


main(globals())
