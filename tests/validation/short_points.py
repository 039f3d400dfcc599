"""Single material points."""

from evidence import FORMULA, PUBLISHED, against, compare, main
from harness import case_file, columns, cupcone, interpolate, setting_words


def point(case, *settings):
    return columns(cupcone("point", case_file(case), *setting_words(settings)).stdout.splitlines())


def test_material_points():
    """One material point

    Lemaitre's closed form at a triaxiality of 0.75; converged values of MFront's GTN law; and the
    onset of AT1 damage, where the energy reaches 3 Gc / 16 ℓ.
    """
    against(FORMULA)
    history = point("point_lemaitre")
    alpha, damage = history["plastic_strain"][-1], history["damage"][-1]
    loss = (2 / 3 * 1.3 + 1.2 * 0.75**2) * ((200 + 1000 * alpha) ** 3 - 200**3) / 3e8
    compare("Lemaitre: (1 − D)²", (1 - damage) ** 2, 1 - loss, 0.001)
    against(PUBLISHED)
    history = point("point_gtn")
    for alpha, stress, porosity in ((0.2240, 327.0, 0.004097), (0.4666, 162.7, 0.0397)):
        for name, expected in (("stress", stress), ("damage", porosity)):
            found = interpolate(history["plastic_strain"], history[name], alpha)
            compare(f"GTN: {name} at α = {alpha}", found, expected, 0.005)
    against(FORMULA)
    history = point("point_at1")
    onset = next(a for a, d in zip(history["plastic_strain"], history["phase_field"]) if d > 0)
    compare("AT1: α at the onset", onset, 0.0153, 0.01)


def test_other_codes_points():
    """Porous laws at one point

    Rousselier's law against the test SSNV103 of code_aster, and GTN at a triaxiality of 3 against
    the second of MFront's tests. Stresses are in MPa.
    """
    against(PUBLISHED)
    steel = {"young_modulus": 206400, "poisson_ratio": 0.3}
    steel["hardening"] = {"law": "voce", "yield_stress": 520, "saturation_stress": 1500}
    steel["hardening"]["rate"] = 2.4
    steel["rousselier"] = {"initial_porosity": 0.0005, "sigma1": 490, "d": 2}
    path = {"path": "triaxiality", "triaxiality": 1 / 6, "lode": 0.6875, "strain": 0.2}
    history = point({"analysis": {"kinematics": "small"}, "materials": {"m": steel}, "point": path})
    found = interpolate(history["mises"], history["plastic_strain"], 819.41)
    compare("Rousselier: α at q = 819.41", found, 0.1526, 0.005)
    history = point("point_gtn", "point.triaxiality=3.00037", "point.strain=0.1")
    for strain, stress in ((0.012, 634.9), (0.044, 350.5), (0.076, 96.6)):
        found = interpolate(history["strain"], history["stress"], strain)
        compare(f"GTN: stress at a strain of {strain}", found, stress, 0.01)


main(globals())
