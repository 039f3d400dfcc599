"""Runs that would look sound, and are not."""

import re

from blocks import STEEL, pull, tiny_bar
from harness import Run, case_file, cupcone, main, setting_words


def warnings_of(case, *settings):
    done = cupcone("check", case_file(case), *setting_words(settings))
    return done.stdout + done.stderr


def test_added_mass_in_an_impact():
    for scaling in ("factor: 2", "added_mass: 10 %", "time_step: 1e-7"):
        said = warnings_of("taylor_bar", f"analysis.mass_scaling={{{scaling}}}")
        assert "for an impact, remove analysis.mass_scaling" in said
    assert "impact," not in warnings_of("taylor_bar", "analysis.mass_scaling={added_mass: 1 %}")
    assert "impact," not in warnings_of("wire_drawing", "analysis.mass_scaling={added_mass: 10 %}")


def test_a_slowdown_with_nothing_to_slow():
    assert "does nothing" in warnings_of(tiny_bar(), "analysis.slowdown=2")
    assert "does nothing" not in warnings_of(tiny_bar(), "analysis={geometry: solid, slowdown: 2}")


def test_a_cohesive_zone_of_few_elements():
    """E Gc / strength^2 is 2 for either criterion."""
    for criterion, critical in (("principal_stress", 1000), ("principal_strain", 0.005)):
        failure = {"criterion": criterion, "critical": critical, "action": "crack"}
        case = tiny_bar()
        case["materials"]["m"] = STEEL | {"failure": failure | {"cohesive": {"toughness": 10}}}
        assert "use an element size of 0.25 or less" in warnings_of(case)
        assert "cohesive zone" not in warnings_of(case, "mesh.element_size=0.5")
        assert "cohesive zone" not in warnings_of(case, "mesh.refinement=3")


def test_a_length_of_few_elements_names_the_size_to_use():
    smoothed = {"lemaitre": {"strength": 1}, "nonlocal": {"length": 1.8}}
    assert "too coarse" not in warnings_of(tiny_bar(**smoothed))
    assert "size of 0.6 or less" in warnings_of(tiny_bar(**smoothed, failure={"critical": 0.5}))
    case = tiny_bar(phase_field={"toughness": 1, "length": 3})
    assert "too coarse" not in warnings_of(case)
    assert "size of 0.75 or less" in warnings_of(case, "materials.m.hardening=null")


def test_a_specimen_chooses_a_size_that_draws_no_warning():
    def chosen(case, *settings):
        run = Run(case, "mesh.element_size=null", "analysis.duration=1e-9", *settings)
        assert not any("too coarse" in text for text in run["warnings"])
        written = (run.folder / "case.yaml").read_text()
        keys = re.findall(r"^  (?:element_size|flattening): (.*)", written, re.MULTILINE)
        return [float(value) for value in keys]

    assert chosen("round_bar_von_mises") == [0.25, 1]
    assert chosen("round_bar_von_mises", "mesh.notch_radius=0.8") == [0.1, 1]
    assert chosen("round_bar_von_mises", "analysis.geometry=solid") == [0.5, 1]
    assert chosen("round_bar_fracture") == [0.21, 1]
    assert chosen("round_bar_gtn", "materials.aluminium.nonlocal.length=0.6") == [0.12, 1]
    assert chosen("necking_bar") == [0.32, 3]
    assert chosen("cup_and_cone") == [0.1, 3]
    assert "size of 0.1 or less" in warnings_of("cup_and_cone", "mesh.element_size=0.14")
    assert chosen("edge_notched_tension") == [0.0037]
    assert chosen("kalthoff_crack") == [0.73]
    assert chosen("compact_tension") == [0.22]
    assert chosen("taylor_bar") == [0.16]
    tiny = ["mesh.element_size=auto", "materials.aluminium.nonlocal.length=0.001"]
    assert "size 0.025 are too coarse" in warnings_of("round_bar_fracture", *tiny)


def test_a_body_is_not_crushed_through_itself():
    case = tiny_bar(lemaitre={"strength": 0.1})
    case["mesh"] |= {"notch_radius": 1, "notch_diameter": 4, "element_size": 0.5}
    case["boundaries"]["top"] = pull(-12)
    for geometry in ("axisymmetric", "solid"):
        run = Run(case, f"analysis.geometry={geometry}", status=3)
        assert "been crushed" in run["reason"] and run["bounds"][1][1] > 0
    pulled = Run(case, "boundaries.top.displacement.y=12")
    assert pulled["deleted_elements"] > 0


def test_a_bar_that_necks_needs_a_weak_place():
    """It necks at the strain 1 - 350 / 400."""
    case = tiny_bar(hardening={"law": "linear", "yield_stress": 350, "slope": 400})
    case["analysis"]["duration"] = 1e-3
    case["boundaries"]["top"] = pull(3)
    assert any("mesh.imperfection" in text for text in Run(case)["warnings"])
    for sound in (
        "mesh.imperfection=0.01",
        "boundaries.top.fixed=x",
        "boundaries.top.displacement.y=0.5",
    ):
        assert not any("mesh.imperfection" in text for text in Run(case, sound)["warnings"])


main(globals())
