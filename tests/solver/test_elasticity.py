"""Waves, statics and every kind of boundary condition, against formulas."""

import math

from blocks import GEOMETRIES, STEEL, block, pull, section
from harness import Run, interpolate, main, near

E, NU, RHO = STEEL["young_modulus"], STEEL["poisson_ratio"], STEEL["density"]


def modulus(geometry):
    return E / (1 - NU**2) if geometry == "plane_strain" else E


def test_a_wave_has_its_speed_and_its_stress():
    speed = math.sqrt(E * (1 - NU) / ((1 + NU) * (1 - 2 * NU) * RHO))
    for geometry in GEOMETRIES:
        size = (0.5, 40, 0.5)
        case = block(geometry, {"velocity": {"y": 100}}, (1, 160, 1), size, duration=30 / speed)
        case["boundaries"]["all"] = {"fixed": ["x", "z"] if geometry == "solid" else ["x"]}
        run = Run(case)
        velocity = run.history["p.velocity_y"]
        k = next(k for k, v in enumerate(velocity) if v > 50)
        near(
            interpolate(velocity[k - 1 : k + 1], run.history["time"][k - 1 :], 50), 20 / speed, 0.01
        )
        near(run.last("top.force_y"), RHO * speed * 100 * section(geometry, size), 0.01)
        assert run["energy_error"] < 0.01


def test_a_free_body_accelerates_by_force_over_mass():
    for geometry in GEOMETRIES:
        load = {"traction": {"y": 1}}
        case = block(geometry, load, (2, 2, 2), (2, 3, 1), 0.3, duration=1e-4, kinematics="small")
        del case["boundaries"]["bottom"]
        run = Run(case)
        # The smooth amplitude has a mean of one half.
        near(run.last("p.velocity_y"), 0.5e-4 / (RHO * 3), 1e-3)
        assert run["energy_error"] < 1e-3


def test_distorted_elements_carry_a_uniform_stress():
    for geometry in GEOMETRIES:
        size = (2, 3, 1.5)
        for top in (pull(3e-4), {"traction": {"y": 1e-4 * modulus(geometry)}}):
            run = Run(block(geometry, top, (3, 3, 2), size, 0.3, kinematics="small"))
            near(run["peak_force"], 1e-4 * modulus(geometry) * section(geometry, size), 1e-3)
            near(run.last("top.displacement_y"), 3e-4, 1e-3)
            near(run.last("bottom.force_y"), -run.last("top.force_y"), 1e-3)
            near(run.last("p.stress_yy"), 1e-4 * modulus(geometry), 1e-3)
            near(run.last("elastic_energy"), run["peak_force"] * 3e-4 / 2, 2e-3)
            assert run["fracture_displacement"] is None and not run["warnings"]


def test_pressure_follows_the_surface_and_traction_does_not():
    soft = {"young_modulus": 1000}
    for geometry in GEOMETRIES:
        pressed = Run(block(geometry, {"pressure": 150}, (2, 2, 2), material=soft))
        near(pressed.last("p.stress_yy"), -150, 2e-3)
        pushed = Run(block(geometry, {"traction": {"y": -150}}, (2, 2, 2), material=soft))
        near(pushed.last("top.force_y"), -150 * section(geometry), 1e-6)
        assert -145 < pushed.last("p.stress_yy") < -100
        assert pressed["energy_error"] < 0.01 and pressed["peak_force"] > pushed["peak_force"] > 0


def test_pressure_on_a_cylinder_is_equal_in_radius_and_hoop():
    case = block("axisymmetric", None, (4, 2), distortion=0.3, kinematics="small")
    case["boundaries"]["right"] = {"pressure": 10}
    run = Run(case)
    near(run.last("p.stress_xx"), -10, 1e-3)
    near(run.last("p.stress_zz"), -10, 1e-3)


def test_each_amplitude_has_its_shape():
    table = [[0, 0], [1e-5, 1], [2e-5, -0.5]]
    shapes = [
        ("smooth", lambda s: s**3 * (10 - 15 * s + 6 * s * s)),
        ("linear", lambda s: s),
        ("step", lambda s: 1),
        (table, lambda s: 4 * s if s < 0.25 else max(2.5 - 6 * s, -0.5)),
    ]
    for amplitude, shape in shapes:
        case = block("plane_strain", pull(1e-3) | {"amplitude": amplitude}, duration=4e-5)
        case["output"]["probes"] = {"p": [1, 1]}
        run = Run(case)
        for time, moved in list(zip(run.history["time"], run.history["p.displacement_y"]))[1:]:
            near(moved, 1e-3 * shape(time / 4e-5), absolute=1e-12)


def test_a_velocity_is_constant_unless_it_has_an_amplitude():
    for extra, mean in (({}, 1), ({"amplitude": "linear"}, 0.5)):
        case = block("solid", {"velocity": {"y": -20}} | extra, duration=5e-5)
        case["output"]["probes"] = {"p": [1, 1, 1]}
        run = Run(case)
        near(run.last("p.displacement_y"), -1e-3 * mean, 1e-9)
        assert run["peak_force"] > 0 and run["displacement_at_peak"] > 0


def test_two_materials_act_in_series():
    for geometry in GEOMETRIES:
        case = block(geometry, pull(1e-4), (1, 4, 1), material={"poisson_ratio": 0})
        case["materials"]["soft"] = case["materials"]["m"] | {"young_modulus": E / 3}
        case["materials"]["soft"]["elements"] = "upper"
        near(Run(case)["peak_force"], 1e-4 * E / 2 * section(geometry), 1e-3)


def test_thickness_scales_a_plane_model():
    run = Run(block("plane_strain", pull(1e-4), thickness=2.5))
    near(run["peak_force"], 2.5e-4 * modulus("plane_strain"), 1e-3)


def test_mass_scaling_lengthens_the_step():
    case = block("plane_strain", pull(1e-4), (3, 3), distortion=0.3, duration=1e-4)
    step = Run(case)["first_time_step"]
    uniform = Run(case, "analysis.mass_scaling.factor=9")
    near(uniform["first_time_step"], 3 * step, 1e-9)
    near(uniform["added_mass_ratio"], 8, 1e-9)
    selective = Run(case, f"analysis.mass_scaling.time_step={1.2 * step}")
    near(selective["first_time_step"], 1.2 * step, 1e-9)
    assert 0 < selective["added_mass_ratio"] < 1.2**2 - 1
    capped = Run(case, f"analysis.mass_scaling={{time_step: {100 * step}, limit: 4}}")
    near(capped["added_mass_ratio"], 3, 1e-9)
    assert "limit" in capped["warnings"][0]


def test_auto_duration_allows_for_bending():
    """A cantilever's period is a hundred times its wave's transit."""
    case = block("plane_strain", {"traction": {"x": 0.01}}, (4, 20), (1, 10), kinematics="small")
    case["boundaries"] = {"top": case["boundaries"]["top"], "bottom": {"fixed": ["x", "y"]}}
    run = Run(case, "output.rows=20")
    near(run.last("bottom.force_x"), -0.01, 0.005)
    near(run.last("top.displacement_x"), 0.01 * 10**3 * 4 / modulus("plane_strain"), 0.07)


main(globals())
