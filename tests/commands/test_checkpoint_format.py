"""A checkpoint as HDF5's own reader sees it, and what becomes of one whose arrays are changed."""

import contextlib
import json
import signal
import zlib
from pathlib import Path

from blocks import block, pull
from composed import CRITERION, material
from harness import Run, case_file, columns, cupcone, main, near, skip, start, wait_for

try:
    import h5py
except ImportError:
    skip("h5py is not installed")

SAVED = Path("out/checkpoint.bin")
SLOW = {"kinematics": "small", "duration": 0.02}


def interrupt(case):
    words = ["run", case_file(case), "-o", "out", "--set", "output.frames=0", "--resume"]
    process = start(*words, "--checkpoint", 0.005)
    wait_for(Path("out/checkpoint.previous.bin").exists)
    process.send_signal(signal.SIGTERM)
    assert process.wait() == 75
    return words


def seal(contents):
    SAVED.write_bytes(contents + zlib.crc32(contents).to_bytes(8, "little"))


@contextlib.contextmanager
def edited():
    contents, image = SAVED.read_bytes(), Path("image.h5")
    image.write_bytes(contents[512:-8])
    with h5py.File(image, "r+") as file:
        yield file
    seal(contents[:512] + image.read_bytes())


def pulled_block():
    return block(
        "axisymmetric",
        pull(0.1),
        (12, 20),
        material=material("von_mises", CRITERION),
        **SLOW | {"duration": 3e-4},
    )


def cylinder():
    case = pulled_block()
    case["mesh"] = {"specimen": "cylinder", "diameter": 2, "height": 1, "element_size": 0.06}
    case["boundaries"].pop("left")
    return case


def test_arrays_are_named_typed_and_in_the_order_of_the_mesh():
    case = pulled_block()
    interrupt(case)
    lines = Path(case["mesh"]["file"]).read_text().split("$Nodes\n")[1].split("$End")[0]
    nodes = [[float(x) for x in line.split()[1:]] for line in lines.splitlines()[1:]]
    with h5py.File(SAVED) as file:
        assert file["mesh/coordinates"][:].tolist() == nodes
        assert file["nodes/reference"][:].tolist() == [node[:2] for node in nodes]
        assert file["elements/strain"].shape == (240, 4) and file["clock/step"].dtype == "int64"
        assert {"damage", "fracture_indicator", "life_cycle"} <= file["elements"].keys()
        assert not {"phase_field", "temperature_rise", "integrity"} & file["elements"].keys()
        assert b"cockcroft_latham" in file["case"][:].tobytes()


def test_a_missing_name_takes_its_default_and_an_unknown_one_is_passed_over():
    case = pulled_block()
    words = interrupt(case)
    with edited() as file:
        file["elements/damage"][:] += 0.25
        lost = file["elements/fracture_indicator"][:].mean()
        del file["elements/fracture_indicator"]
        file["elements/of_a_later_release"] = [1.0, 2.0]
    cupcone(*words)
    whole, resumed = Run(case), columns(Path("out/history.csv").read_text().splitlines())
    near(resumed["p.damage"][-1], whole.last("p.damage") + 0.25, 1e-9)
    near(resumed["p.fracture_indicator"][-1], whole.last("p.fracture_indicator") - lost, 1e-3)


def test_a_run_goes_on_with_the_mesh_that_it_stored():
    words = interrupt(cylinder())
    with edited() as file:
        for name in ("mesh/coordinates", "nodes/reference", "nodes/position"):
            file[name][:, 1] += 5
    cupcone(*words, "--set", "output.probes.p=[0.5, 0.5]", status=2)
    with edited() as file:
        for name in ("mesh/coordinates", "nodes/reference", "nodes/position"):
            file[name][:, 1] -= 5
            file[name][:, 0] *= 1.25
        file["nodes/inverse_mass"][:] /= 1.25**2
    cupcone(*words)
    near(
        json.loads(Path("out/summary.json").read_text())["peak_force"],
        Run(cylinder())["peak_force"] * 1.25**2,
        0.01,
    )


def test_a_changed_mesh_file_is_refused():
    case = pulled_block()
    words = interrupt(case)
    mesh = Path(case["mesh"]["file"])
    mesh.write_text(mesh.read_text().replace(" 0.5 ", " 0.501 "))
    assert "the mesh has changed" in cupcone(*words, status=2).stderr


def test_arrays_that_cannot_be_right_are_refused_by_name():
    words = interrupt(cylinder())
    good = SAVED.read_bytes()
    for name, value in (
        ("elements/damage", [0.0]),
        ("clock/step", [1.5]),
        ("clock/step", [3]),
        ("nodes/position", None),
        ("losses/first_element", [10**6]),
        ("mesh/sets/0/nodes", [10**6]),
    ):
        SAVED.write_bytes(good)
        with edited() as file:
            del file[name]
            if value:
                file[name] = value
        assert name in cupcone(*words, status=2).stderr
    seal(good[:8] + (3).to_bytes(8, "little") + good[16:-8])
    assert "from a later cupcone" in cupcone(*words, status=2).stderr
    seal(good[:600])
    assert cupcone(*words, status=2).stderr.count("\n") == 1


main(globals())
