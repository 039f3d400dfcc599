"""Composed materials at a point against their equations, and the combinations that are refused."""

import math
from pathlib import Path

from blocks import STEEL, block, pull
from composed import CRITERION, HOT, PLASTICITIES, WORK, integrate, material
from harness import case_file, columns, cupcone, interpolate, main, near, refused

STRAIN = {"d1": 0.1, "d2": 0.9, "d3": -1.5}


def case(whole, kinematics="small", **path):
    return {"analysis": {"kinematics": kinematics}, "materials": {"m": whole}, "point": path}


def point(whole, *words, **options):
    return columns(cupcone("point", case_file(case(whole, **options)), *words).stdout.splitlines())


def at(found, name, strain):
    return interpolate(found["equivalent_plastic_strain"], found[name], strain)


def test_each_plasticity_with_rate_heat_and_a_criterion():
    for name in PLASTICITIES:
        for rate, triaxiality in ((None, 0.8), (0, 1 / 3), (2000, 0.6)):
            whole = material(name, CRITERION, {} if rate is None else HOT)
            found = point(whole, path="triaxiality", triaxiality=triaxiality, strain_rate=rate or 0)
            for output, value in integrate(name, 0.25, triaxiality, rate).items():
                near(at(found, output, 0.25), value, 1e-3)


def test_compression_adds_nothing_and_a_reversal_adds_again():
    found = point(material("von_mises", CRITERION), strain=[-0.1, 0.1])
    turn = found["strain"].index(min(found["strain"]))
    first, last = found["plastic_strain"][turn], found["plastic_strain"][-1]
    near(found["fracture_indicator"][turn], 0, absolute=1e-7)
    near(found["damage"][-1], (400 + 250 * (first + last)) * (last - first) / WORK, 1e-4)


def test_a_criterion_takes_the_true_stress():
    """With a soft modulus, Cauchy's stress is some 2 % below Kirchhoff's."""
    whole = material("von_mises", CRITERION, {"young_modulus": 8000})
    whole["hardening"] = {"law": "linear", "yield_stress": 400}
    found = point(whole, kinematics="finite")
    near(at(found, "damage", 0.3), 400 * math.exp(-0.4 * 400 / 8000) * 0.3 / WORK, 1e-4)


def test_the_locus_of_each_criterion():
    grid = {"locus": {"triaxiality": [0, 0.5, 1], "lode": [1, 0]}}
    perfect = {"hardening": {"law": "linear", "yield_stress": 400}}
    found = point(material("von_mises", CRITERION, perfect), "--locus", **grid)
    for eta, lode, strain in zip(found["triaxiality"], found["lode"], found["failure_strain"]):
        near(strain, WORK / (400 * (eta + 2 / 3 * math.cos(math.acos(lode) / 3))), 1e-3)
    criterion = {"fracture": {"criterion": "johnson_cook"} | STRAIN}
    found = point(material("von_mises", criterion), "--locus", **grid)
    for eta, strain in zip(found["triaxiality"], found["failure_strain"]):
        near(strain, 0.1 + 0.9 * math.exp(-1.5 * eta), 1e-3)


def test_which_criterion_is_the_damage():
    own = {"johnson_cook": HOT["johnson_cook"] | STRAIN | {"heat_fraction": 0}}
    by_strain = 0.2 / (0.1 + 0.9 * math.exp(-0.5))
    both = point(material("von_mises", own, CRITERION))
    near(at(both, "damage", 0.2), by_strain, 1e-4)
    near(at(both, "fracture_indicator", 0.2), 450 * 0.2 / WORK, 1e-4)
    beside = point(material("lemaitre", own))
    near(at(beside, "damage", 0.2), integrate("lemaitre", 0.2)["damage"], 1e-3)
    near(at(beside, "fracture_indicator", 0.2), by_strain, 1e-4)
    field = {"phase_field": {"toughness": 1e9, "length": 1}}
    beside = point(material("von_mises", field, CRITERION))
    near(at(beside, "fracture_indicator", 0.2), 450 * 0.2 / WORK, 1e-4)
    assert max(beside["damage"]) == 0
    assert "fracture_indicator" not in point(material("von_mises", own))


def test_a_point_fails_at_a_principal_value():
    for criterion, critical in (("principal_stress", 1000), ("principal_strain", 0.005)):
        for action, kept in (("delete", 0), ("weaken", 0.01)):
            failure = {"criterion": criterion, "critical": critical, "action": action}
            found = point(STEEL | {"failure": failure}, strain=0.01)
            near(max(found["stress"]), 1000, 3e-3)
            near(found["stress"][-1], kept * 2000, 1e-6)


def test_what_cannot_go_together_is_refused():
    own = {"johnson_cook": HOT["johnson_cook"] | STRAIN}
    strain = {"criterion": "johnson_cook"}
    for whole, says in (
        (STEEL | CRITERION, "needs a hardening block"),
        (
            material("von_mises", {"fracture": {"criterion": "cockcroft_latham"}}),
            "'work' is missing",
        ),
        (material("von_mises", {"fracture": {"work": 1}}), "'criterion' is missing"),
        (material("von_mises", {"fracture": strain | {"work": 1}}), "does not go with"),
        (material("von_mises", {"fracture": strain}), "needs a d1 or a d2"),
        (material("von_mises", {"fracture": strain | STRAIN | {"d4": 0.1}}), "johnson_cook block"),
        (material("von_mises", own, {"fracture": strain | STRAIN}), "already gives"),
        (material("gtn", own, CRITERION), "already gives"),
        (material("lemaitre", CRITERION, {"failure": {}}), "'critical' is missing"),
        (material("lemaitre", CRITERION, {"failure": {"critical": 1}}), "never reached"),
        (material("lemaitre", PLASTICITIES["gtn"]), "one damage or porous law"),
    ):
        refused(case(whole), says=says, command="point")


def test_a_constant_in_the_wrong_key_is_caught():
    bar = block("solid", pull(0.1), material=material("von_mises", CRITERION), duration=1e-5)
    checked = cupcone("check", case_file(bar), "--set", "materials.m.failure.critical=250")
    assert "is 1 at fracture" in checked.stdout + checked.stderr
    Path("curve.csv").write_text("0,0\n0.05,420\n0.1,450\n")
    bounds = {"materials.m.fracture.work": [100, 300]}
    bar["calibrate"] = {"data": [{"file": "curve.csv"}], "parameters": bounds, "set_critical": True}
    by_stress = "materials.m.failure={criterion: principal_stress, critical: 440}"
    refused(bar, by_stress, says="fails by a principal value")


main(globals())
