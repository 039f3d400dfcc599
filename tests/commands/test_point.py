"""`cupcone point` against closed forms, MFront's law, and separately integrated equations."""

import csv
import math
from pathlib import Path

from harness import case_file, columns, cupcone, interpolate, main, near, refused, setting_words
from rates import ELASTIC, LAWS, NU, PLASTIC, E, G, K, integrate


def point(case, *settings):
    return columns(cupcone("point", case_file(case), *setting_words(settings)).stdout.splitlines())


def small(material, **path):
    return {"analysis": {"kinematics": "small"}, "materials": {"m": material}, "point": path}


def at(history, alpha, column):
    return interpolate(history["plastic_strain"], history[column], alpha)


def lemaitre_constant(triaxiality):
    return (2 / 3 * (1 + NU) + 3 * (1 - 2 * NU) * triaxiality**2) / (3 * E * 0.5 * 1000)


def test_lemaitre_has_its_closed_form():
    for triaxiality in (0, 1 / 3, 0.75, 1):
        history = point("point_lemaitre", f"point.triaxiality={triaxiality}")
        assert len(history["strain"]) == 401 and history["damage"][-1] > 0.2
        for alpha, damage in zip(history["plastic_strain"], history["damage"]):
            loss = lemaitre_constant(triaxiality) * ((200 + 1000 * alpha) ** 3 - 200**3)
            near((1 - damage) ** 2, 1 - loss, 1e-3)


def test_gtn_gives_the_converged_values():
    history = point("point_gtn")
    for alpha, stress, porosity in ((0.2240, 327.0, 0.004097), (0.4666, 162.7, 0.0397)):
        near(at(history, alpha, "stress"), stress, 5e-3)
        near(at(history, alpha, "damage"), porosity, 5e-3)


def test_every_law_matches_its_differential_equation():
    for name, law in LAWS:
        for triaxiality, lode in ((1.2, 1), (0.4, 0), (0.1, -0.6), (-0.5, -1)):
            path = {"path": "triaxiality", "triaxiality": triaxiality, "lode": lode}
            history = point(small(PLASTIC | {name: law}, strain=0.25, steps=5, **path))
            mises, damage = integrate(name, law, triaxiality, lode, history["plastic_strain"][-1])
            near(history["mises"][-1], mises, 5e-3)
            near(history["damage"][-1], damage, 5e-3)
            near(history["triaxiality"][-1], triaxiality, absolute=1e-4)
            near(history["lode"][-1], lode, absolute=1e-4)


def test_pure_pressure_stays_at_the_tip_of_a_porous_surface():
    path = {"path": "table", "points": [[0.02, 0.02, 0.02]], "steps": 4}
    law = {"initial_porosity": 0.01, "sigma1": 400, "d": 2}
    history = point(small(PLASTIC | {"rousselier": law}, **path))
    f, p = history["damage"][-1], history["mean_stress"][-1]
    near(p, (1 - f) * 400 * math.log(300 / (800 * f)), 1e-3)
    near(1 - f, 0.99 * math.exp(p / K - 0.06), 1e-4)
    history = point(small(PLASTIC | {"gtn": {"initial_porosity": 0.01}}, **path))
    matrix = 300 + 800 * history["plastic_strain"][-1]
    near(history["mean_stress"][-1], -2 / 3 * matrix * math.log(1.5 * history["damage"][-1]), 1e-3)


def test_a_convex_curve_is_followed_in_tiny_steps():
    curve = {"law": "ludwik", "yield_stress": 100, "strength": 3e26, "exponent": 6}
    path = {"path": "table", "points": [[0.002, -0.001, -0.001]], "steps": 300000}
    history = point(small(ELASTIC | {"hardening": curve}, **path))
    alpha, mises = history["plastic_strain"][-1], history["mises"][-1]
    near(mises, 100 + 3e26 * alpha**6, 1e-4)
    near(alpha + mises / (3 * G), 0.002, 1e-9)


def test_at1_starts_at_its_threshold():
    history = point("point_at1")
    rows = list(zip(history["plastic_strain"], history["phase_field"]))
    near(next(alpha for alpha, d in rows if d > 0), 0.0153, absolute=1.5e-4)
    for alpha, d in rows:
        energy = (730 + 500 * alpha) ** 2 / 420e3 + 730 * alpha + 250 * alpha**2
        near(d, max(1 - 25 / (2 * energy), 0), absolute=1e-5)


def test_at2_follows_its_weights_and_splits_and_never_heals():
    field = {"functional": "at2", "toughness": 5, "length": 0.5, "residual_stiffness": 0}
    weights = {"elastic_weight": 0.5, "plastic_weight": 0.7, "plastic_threshold": 10}
    history = point(small(PLASTIC | {"phase_field": field | weights}, strain=0.1))
    alpha = history["plastic_strain"][-1]
    drive = 0.25 * (300 + 800 * alpha) ** 2 / E + 0.7 * (300 * alpha + 400 * alpha**2 - 10)
    near(history["phase_field"][-1], drive / (5 + drive), 1e-4)
    near(history["stress"][-1], (300 + 800 * alpha) * (5 / (5 + drive)) ** 2, 1e-4)

    strain, lame = [0.004, -0.01, 0.002], K - 2 * G / 3
    whole = lame / 2 * 0.004**2 + G * sum(e * e for e in strain)
    splits = {"none": whole, "volumetric": whole - K / 2 * 0.004**2, "spectral": G * 2e-5}
    for split, energy in splits.items():
        material = ELASTIC | {"phase_field": field | {"split": split}}
        history = point(small(material, path="table", points=[strain, [0, 0, 0]], steps=2))
        near(history["phase_field"][1], energy / (5 + energy), 1e-6)
        assert history["phase_field"][2] == history["phase_field"][1]


def test_reversals_shear_and_finite_strain():
    history = point(small(PLASTIC, strain=[0.02, -0.02], steps=600))
    first = (0.02 * E - 300) / (E + 800)
    second = (0.04 * E - 2 * (300 + 800 * first)) / (E + 800)
    near(history["strain"][200], 0.02, 1e-9)
    near(history["stress"][-1], -300 - 800 * (first + second), 1e-6)
    shear = point(small(PLASTIC, path="shear", strain=0.1))
    near(shear["stress"][-1], (300 + 800 * shear["plastic_strain"][-1]) / math.sqrt(3), 1e-6)
    finite = point({"materials": {"m": ELASTIC}, "point": {"strain": 0.1}})
    near(finite["stress"][-1], 0.1 * E / math.exp(0.1 * (1 - 2 * NU)), 1e-6)


def test_a_failed_point_is_deleted_or_weakened():
    failure = "materials.steel.failure={critical: 0.2, action: %s}"
    assert point("point_lemaitre", failure % "delete")["stress"][-1] == 0
    weak = point("point_lemaitre", failure % "weaken")
    near(weak["mises"][-1], 0.01 * (200 + 1000 * weak["plastic_strain"][-1]), 1e-6)
    near(weak["damage"][-1], 0.2, 1e-3)


def test_the_locus_is_the_closed_form_at_the_critical_damage():
    grid = "point.locus={triaxiality: [0, 1, 2], lode: [1, 0], strain: 0.5}"
    text = cupcone("point", case_file("point_lemaitre"), "--locus", "--set", grid).stdout
    rows = list(csv.DictReader(text.splitlines()))
    assert len(rows) == 6
    for row in rows:
        triaxiality = float(row["triaxiality"])
        if triaxiality < 2:
            assert row["failure_strain"] == ""
            continue
        alpha = ((200**3 + 0.99 / lemaitre_constant(triaxiality)) ** (1 / 3) - 200) / 1000
        near(float(row["plastic_strain"]), alpha, 2e-3)
        assert float(row["failure_strain"]) > alpha


def test_a_table_can_come_from_a_file():
    Path("path.csv").write_text("strain (%);triaxiality\n5,0;0,3\n10,0;1,5\n")
    typed = point(small(PLASTIC, path="table", points=[[0.05, 0.3], [0.1, 1.5]]))
    near(typed["triaxiality"][-1], 1.5, 1e-5)
    near(
        point(small(PLASTIC, path="table", file="path.csv"))["stress"][-1],
        typed["stress"][-1],
        1e-9,
    )


def test_any_case_can_be_driven_and_bad_ones_are_refused():
    assert point("round_bar_fracture")["damage"][-1] > 0.1
    cupcone("check", case_file("point_gtn"))
    refused("point_gtn", says="cupcone point", command="run")
    refused("point_gtn", "point.material=iron", says="not one of the materials", command="point")
    refused("point_gtn", "point.triaxiality=-9", says="cannot drive", command="point")
    refused("point_gtn", "point.strain=0", says="length in strain", command="point")
    refused("point_gtn", "point={path: table, points: [[1, 2], [3]]}", says="this row has 1")
    steel = "materials.steel."
    refused("point_gtn", steel + "gtn.coalescence.final=0.005", says="below the final")
    refused("point_gtn", steel + "lemaitre.strength=1", says="one damage or porous law")
    refused("point_gtn", steel + "phase_field={toughness: 1, length: 1}", says="twice")
    refused("point_lemaitre", steel + "lemaitre.denominator=malcher", says="shear_strength")
    refused("point_at1", steel + "failure={critical: 0.9, action: weaken}", says="itself weakens")
    refused("point_at1", steel + "nonlocal.length=1", says="own length")


main(globals())
