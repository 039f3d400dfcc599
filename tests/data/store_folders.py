"""Makes the folders that test_stored_folders.py resumes, with the program of a release.

    store_folders.py PROGRAM NAME

This writes stored/NAME.tar.xz. For each case it holds case.yaml, `stopped`, which a signal has
interrupted, and `ended`, which is the same command left to end.
"""

import csv
import json
import shutil
import signal
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

PROGRAM, NAME = Path(sys.argv[1]).resolve(), sys.argv[2]
ELASTIC = {"density": 7.8e-9, "young_modulus": 200e3, "poisson_ratio": 0.3}
STEEL = ELASTIC | {"hardening": {"law": "swift", "strength": 900, "offset": 0.01, "exponent": 0.15}}
BAR = {"specimen": "round_bar", "length": 20, "diameter": 12, "element_size": 0.5}
BAR |= {"notch_radius": 2, "notch_diameter": 8}
WIRE = {"specimen": "wire", "diameter": 10, "element_size": 1.25}
CRACKING = {"critical": 0.015, "action": "crack", "cohesive": {"toughness": 60}}
HOT = {"rate_factor": 0.02, "melting_temperature": 1800, "specific_heat": 4.5e8, "d1": 0.8}
SMOOTHED = {"lemaitre": {"strength": 1}, "nonlocal": {"length": 1}}
PASSES = [{"reduction": 0.2, "half_angle": 9}, {"reduction": 0.2, "half_angle": 6, "material": "d"}]


def pulled(material, distance, **analysis):
    return {
        "analysis": {"geometry": "axisymmetric", "duration": 1e-3} | analysis,
        "mesh": BAR,
        "materials": {"m": STEEL | material},
        "boundaries": {"top": {"displacement": {"y": distance}}},
    }


def drawn(material, drawing, **mesh):
    return {
        "analysis": {"geometry": "axisymmetric"},
        "mesh": WIRE | mesh,
        "materials": {"m": STEEL | material} | ({"d": ELASTIC} if drawing["dies"][1:] else {}),
        "drawing": {"friction": 0.07, "speed": 5e4} | drawing,
    }


def dropped(material):
    return {
        "analysis": {"geometry": "solid", "duration": 6e-5},
        "mesh": {"specimen": "cylinder", "diameter": 6, "height": 9, "element_size": 1},
        "materials": {"m": STEEL | material},
        "contact": {"wall": {"shape": "plane", "point": [0, 0], "normal": [0, 1], "friction": 0.2}},
        "initial_velocity": {"all": {"y": -3e5}},
    }


POROUS = {"rousselier": {"initial_porosity": 0.003, "sigma1": 400}}
FIELD = {"phase_field": {"toughness": 40, "length": 1}}
PLATE = pulled(FIELD, 0.6, geometry="plane_stress")
PLATE["mesh"] = {"specimen": "flat_bar", "length": 12, "width": 8, "element_size": 0.5}
PLATE["mesh"] |= {"notch_radius": 2, "notch_width": 4}
WEAKENED = SMOOTHED | {"failure": {"critical": 0.25, "action": "weaken"}}
DELETED = {"lemaitre": {"strength": 4}, "failure": {"critical": 0.04}}
# Each run is stopped once this column of its history has passed this share of its last value.
RUNS = {
    "crack": (pulled(POROUS | {"failure": CRACKING}, 0.5), "crack_length", 0.2),
    "deletion": (pulled(SMOOTHED | {"failure": {"critical": 0.25}}, 0.42), "deleted_energy", 0.05),
    "weakening": (pulled(WEAKENED, 0.5), "damage_energy", 0.7),
    "phase_field": (PLATE, "fracture_energy", 0.3),
    "solid_contact": (dropped({"johnson_cook": HOT}), "plastic_energy", 0.3),
    "two_passes": (drawn({"lemaitre": {"strength": 9}}, {"dies": PASSES}), "plastic_energy", 0.7),
    "window": (
        drawn(DELETED, {"dies": PASSES[:1], "window": True}, length=70),
        "deleted_energy",
        0.2,
    ),
}
SWEEP = ["--vary", "materials.m.lemaitre.strength=0.7,1,1.5"]
FIT = {"data": [{"points": [[0.1, 38e3], [0.2, 41e3]]}], "starts": 1}
FIT |= {"parameters": {"materials.m.hardening.strength": [600, 1200]}}


def rows(path):
    text = path.read_text() if path.exists() else ""
    return list(csv.DictReader(text[: text.rfind("\n") + 1].splitlines()))


def store(folder, case, words, is_far_enough):
    folder.mkdir()
    (folder / "case.yaml").write_text(json.dumps(case, indent=1))
    command = [PROGRAM, words[0], "case.yaml", *words[1:], "--threads", "1", "--quiet", "-o"]
    subprocess.run([*command, "ended"], cwd=folder, check=True)
    often = [] if words[0] == "calibrate" else ["--checkpoint", "1e-9"]
    process = subprocess.Popen([*command, "stopped", *often], cwd=folder)
    while process.poll() is None and not is_far_enough(folder):
        pass
    process.send_signal(signal.SIGTERM)
    assert process.wait() == 75, f"{folder.name} ended before it was stopped"
    for path in [*folder.rglob("report.html"), *folder.rglob("checkpoint.previous.bin")]:
        path.unlink()


def store_all(root):
    for name, (case, column, share) in RUNS.items():

        def has_passed(folder, column=column, share=share):
            goal = share * float(rows(folder / "ended/history.csv")[-1][column])
            return any(float(row[column]) > goal for row in rows(folder / "stopped/history.csv"))

        output = {"frames": 1, "rows": 150, "probes": {"p": [1, 1]}}
        store(root / name, case | {"output": output}, ["run"], has_passed)
        (root / name / "ended/fields/frame_0000.cgns").unlink()
    small = {"output": {"rows": 40}}
    store(
        root / "sweep",
        RUNS["deletion"][0] | small,
        ["sweep", *SWEEP],
        lambda folder: len(rows(folder / "stopped/jobs/0002/history.csv")) > 15,
    )
    store(
        root / "calibration",
        pulled({}, 0.22) | small | {"calibrate": FIT},
        ["calibrate"],
        lambda folder: len(rows(folder / "stopped/trials.csv")) > 12,
    )


with tempfile.TemporaryDirectory() as scratch:
    store_all(Path(scratch))
    packed = Path(scratch, "packed")
    folders = sorted(Path(scratch).iterdir())
    with tarfile.open(packed, "w:xz") as archive:
        for path in folders:
            archive.add(path, path.name)
    shutil.copy(packed, Path(__file__).parent / "stored" / f"{NAME}.tar.xz")
