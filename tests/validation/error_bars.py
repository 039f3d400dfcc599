"""The error that `cupcone verify` gives holds the answer of a much finer and slower run."""

import json
import random
import statistics
from pathlib import Path

from evidence import OWN, against, main, note, observe
from harness import Run, case_file, cupcone

FINEST = ["mesh.refinement=4", "analysis.slowdown=4"]
NONLOCAL = {"nonlocal": {"length": 0.6}}


def metal(chance):
    hardening = {"law": "swift", "strength": round(chance.uniform(600, 1100)), "offset": 0.01}
    hardening["exponent"] = round(chance.uniform(0.1, 0.25), 2)
    return {"density": 7.8e-9, "young_modulus": 1e5, "poisson_ratio": 0.3, "hardening": hardening}


def notched(chance, geometry, **law):
    across = "diameter" if geometry == "axisymmetric" else "width"
    mesh = {"specimen": "round_bar" if geometry == "axisymmetric" else "flat_bar", "length": 12}
    mesh |= {across: 8, f"notch_{across}": round(chance.uniform(4, 5.5), 1)}
    mesh |= {"notch_radius": round(chance.uniform(1, 3), 1)}
    return {
        "analysis": {"geometry": geometry, "stop_at_force_fraction": 0.3},
        "mesh": mesh | {"element_size": round(chance.uniform(0.45, 0.6), 2)},
        "materials": {"m": metal(chance) | law},
        "boundaries": {"top": {"displacement": {"y": 1}}},
    }


def lemaitre(chance, geometry="axisymmetric"):
    damage = {"lemaitre": {"strength": round(chance.uniform(0.8, 1.6), 1)}}
    law = damage | NONLOCAL | {"failure": {"critical": 0.5}}
    return notched(chance, geometry, **law), "fracture_displacement"


def flat_lemaitre(chance):
    return lemaitre(chance, "plane_strain")


def gtn(chance):
    voids = {"initial_porosity": round(chance.uniform(0.01, 0.03), 3)}
    voids |= {"coalescence": {"critical": 0.06, "final": 0.2}}
    law = {"gtn": voids, "failure": {"critical": 0.15}} | NONLOCAL
    case = notched(chance, "axisymmetric", **law)
    case["boundaries"]["top"]["displacement"]["y"] = 2
    return case, "fracture_displacement"


def sheet(chance):
    case = notched(chance, "plane_stress")
    case["boundaries"]["top"]["displacement"]["y"] = 0.4
    return case, "peak_force"


def drawn(chance, result="drawing_force"):
    die = {"reduction": round(chance.uniform(0.18, 0.3), 2), "half_angle": chance.randint(6, 9)}
    return {
        "analysis": {"geometry": "axisymmetric"},
        "mesh": {"specimen": "wire", "diameter": 6, "element_size": 0.6},
        "materials": {"m": metal(chance) | {"lemaitre": {"strength": 50, "closure": 0.2}}},
        "drawing": {"dies": [die], "friction": round(chance.uniform(0.03, 0.1), 2)},
    }, result


def drawn_damage(chance):
    return drawn(chance, "axis_damage")


KINDS = {
    "round bar, Lemaitre": (lemaitre, 5),
    "plane strain, Lemaitre": (flat_lemaitre, 4),
    "round bar, GTN": (gtn, 4),
    "plane stress, von Mises": (sheet, 3),
    "drawing force": (drawn, 2),
    "drawing damage": (drawn_damage, 2),
}


def test_the_error_holds_the_finer_answer():
    """The error bars of `verify`

    Twenty random cases on coarse meshes, against our own run on a mesh four times as fine, at a
    quarter of the speed. Each row has the error against that run, and the bound that `verify` gave.
    """
    against(OWN)
    held, ratios = 0, []
    for name, (make, count) in KINDS.items():
        for seed in range(count):
            case, key = make(random.Random(f"{name} {seed}"))
            cupcone("verify", case_file(case), "-o", "out", "--force")
            found = json.loads(Path("out/summary.json").read_text())["quantities"][key]
            error = abs(found["value"] / Run(case, *FINEST)[key] - 1)
            held += error <= found["error"]
            ratios.append(found["error"] / error)
            remark = "" if found["converged"] else ", not converged"
            note(f"{name} {seed + 1}", f"{error:.2%}", f"{found['error']:.2%}{remark}")
    observe("cases within the bound", "19 or more", str(held), held >= 19)
    typical = statistics.median(ratios)
    observe("bound over error, median", "under 3", f"{typical:.2f}", typical < 3)


main(globals())
