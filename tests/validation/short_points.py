"""Single material points."""

from evidence import compare, main
from harness import case_file, columns, cupcone, interpolate


def point(case):
    return columns(cupcone("point", case_file(case)).stdout.splitlines())


def test_material_points():
    """One material point

    Lemaitre's closed form at a triaxiality of 0.75; converged values of MFront's GTN law; and the
    onset of AT1 damage, where the energy reaches 3 Gc / 16 ℓ.
    """
    history = point("point_lemaitre")
    alpha, damage = history["plastic_strain"][-1], history["damage"][-1]
    loss = (2 / 3 * 1.3 + 1.2 * 0.75**2) * ((200 + 1000 * alpha) ** 3 - 200**3) / 3e8
    compare("Lemaitre: (1 − D)²", (1 - damage) ** 2, 1 - loss, 0.001)
    history = point("point_gtn")
    for alpha, stress, porosity in ((0.2240, 327.0, 0.004097), (0.4666, 162.7, 0.0397)):
        for name, expected in (("stress", stress), ("damage", porosity)):
            found = interpolate(history["plastic_strain"], history[name], alpha)
            compare(f"GTN: {name} at α = {alpha}", found, expected, 0.005)
    history = point("point_at1")
    onset = next(a for a, d in zip(history["plastic_strain"], history["phase_field"]) if d > 0)
    compare("AT1: α at the onset", onset, 0.0153, 0.01)


main(globals())
