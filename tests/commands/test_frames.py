"""Frames, through CGNS's own checker and VTK's own reader."""

import shutil
import subprocess

from blocks import GEOMETRIES, block, pull
from frames import read
from harness import Run, main, near, skip

if not shutil.which("cgnscheck"):
    skip("cgnscheck is not installed")


def test_frames_pass_the_checker_and_hold_what_was_computed():
    for geometry in GEOMETRIES:
        case = block(geometry, pull(1e-3), (2, 3, 2), kinematics="small", duration=2e-5)
        run = Run(case, frames=2)
        frames = sorted(run.folder.glob("fields/*"))
        assert [frame.name for frame in frames] == [f"frame_000{n}.cgns" for n in range(3)]
        checked = subprocess.run(
            ["cgnscheck", frames[1]], capture_output=True, text=True, check=True
        )
        assert "ERROR" not in checked.stdout and "checking complete" in checked.stdout

        (time,), body = read(frames[1])
        near(time, 1e-5, 0.01)
        near(body.GetPointData().GetArray("Velocity").GetRange(1)[1], 1.875 * 1e-3 / 2e-5, 0.01)
        times, body = read(frames[2])
        assert times == (2e-5,)
        assert (body.GetNumberOfCells(), body.GetNumberOfPoints()) == (
            run["elements"],
            run["nodes"],
        )
        near(body.GetPointData().GetArray("Displacement").GetRange(1)[1], 1e-3, 1e-9)
        near(body.GetBounds()[3], 1.001, 1e-6)
        stress = body.GetCellData().GetArray("stress_yy")
        assert run.last("p.stress_yy") in [stress.GetValue(k) for k in range(run["elements"])]


main(globals())
