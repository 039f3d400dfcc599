"""Bad input is refused with its file, line and cause; good input means one thing in any form."""

import json
from pathlib import Path

from blocks import block, pull
from harness import ROOT, Run, cupcone, main, near, refused

BAR = (ROOT / "cases" / "round_bar_fracture.yaml").read_text()
COARSE = ["mesh.element_size=1.5", "analysis.duration=3e-5"]
METAL = "materials.aluminium"


def line_of(words):
    return f".yaml:{BAR[: BAR.index(words)].count(chr(10)) + 1}:"


def test_a_slip_in_the_file_is_named_with_its_line():
    slips = [
        ("young_modulus", "youngs_modulus", "nearest is 'young_modulus'"),
        ("geometry: axi", "geometri: axi", "nearest is 'geometry'"),
        ("69 GPa", "69 kg", "wrong unit: this is a stress"),
        ("69 GPa", "69 florps", "not a known unit"),
        ("69 GPa", "69,5 GPa", "decimal point"),
        ("69 GPa", "69 000", "no separators"),
        ("69 GPa", ".nan", "not a number"),
        ("69 GPa", "1e999", "not a number"),
        ("69 GPa", "[69]", "single value"),
        ("69 GPa", "", "missing"),
        ("ratio: 0.3", "ratio: 0.5", "below 0.5"),
        ("law: swift", "law: swiftly", "not one of: linear"),
        ("offset: 1e-4", "rate: 1", "does not go with law: swift"),
        ("offset: 1e-4, ", "", "'offset' is missing"),
        ("  diameter: 18", "  length: 18", "repeated"),
        ("  diameter: 18", "\tdiameter: 18", "tab"),
        ("notch_diameter: 10", "notch_diameter: 19", "less than"),
        ("element_size: 0.25", "element_size: 1e-7", "limit"),
        ("top: {", "tip: {", "no set 'tip'; the nearest is 'top'"),
        ("{y: 0.8}", "{z: 0.8}", "only a solid"),
        ("{y: 0.8}}", "{y: 0.8}, fixed: [y]}", "only one of"),
        ("{displacement:", "{velocity:", "needs a time"),
        ("{y: 0.8}}", "{y: 0.8}, amplitude: [[0, 0], [1, 1]]}", "needs a time"),
        ("{y: 0.8}}", "{y: 0.8}, amplitude: [[1, 0], [1, 1]]}", "must rise"),
        ("[0, 0]", "[100, 0]", "outside the mesh"),
    ]
    for right, wrong, cause in slips:
        refused(BAR.replace(right, wrong), says=[line_of(right), cause], command="run")
    assert not list(Path().glob("*.out"))


def test_a_slip_in_an_override_is_named():
    for setting, cause in [
        ("mesh.element_sise=1", "nearest is 'element_size'"),
        ("mesh.element_size", "PATH=VALUE"),
        ("mesh.element_size=", "missing"),
        ("mesh.length.x=1", "plain value"),
        ("output.probes.centre.2=1", "no index"),
        ("output.frames=1.5", "whole number"),
        ("output.load_set=surface", "not one of the boundaries"),
        (f"{METAL}.elements=top", "holds no elements"),
        ("analysis.mass_scaling={}", "give one of"),
        ("analysis.geometry=plane_strain", "axisymmetric or solid"),
        ("analysis.duration=1 h", "steps"),
        ("version=2", "at most 1"),
        ("boundaries.surface={fixed: [y]}", "moves it otherwise"),
    ]:
        refused(BAR, setting, says=[f"--set {setting}", cause])
    refused(BAR, f"{METAL}.lemaitre=null", says="no damage")
    refused(BAR, f"{METAL}.hardening=null", says="needs a hardening")
    refused(BAR, "boundaries=null", says="nothing is moved")


def test_what_is_no_case_is_refused():
    bomb = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
    for text, cause in [("\n", "not a case"), ("a: [1\n", "line 1"), (bomb, "limit")]:
        refused(text, says=cause)
    refused("a: " + "[" * 9999 + "\n", says="nested")
    refused(BAR + "---\nb: 1\n", says="second YAML document")
    refused(Path("absent.yaml"), says="absent.yaml: cannot open")
    refused(Path(), says="cannot read")


def test_auto_needs_something_to_resist_the_load():
    for top in ({"traction": {"y": 1}}, pull(1)):
        case = block("plane_strain", top, (3, 3))
        del case["boundaries"]["bottom"]
        refused(case, says="nothing resists")


def test_a_case_reads_the_same_in_any_encoding():
    text = BAR.replace("kg/m^3", "kg/m³").replace("69 GPa", "69GPa").replace("0.25", "250 µm")
    expected = cupcone("check", ROOT / "cases" / "round_bar_fracture.yaml", "--json").stdout
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"):
        for ending in ("\n", "\r\n", "\r"):
            Path("bar.yaml").write_bytes(text.replace("\n", ending).encode(encoding))
            assert cupcone("check", "bar.yaml", "--json").stdout == expected


def test_a_hardening_file_reads_the_same_in_any_form():
    inline = f"{METAL}.hardening={{law: table, points: [[0, 150.5], [0.25, 400]]}}"
    from_file = f"{METAL}.hardening={{law: table, file: curve.csv}}"
    expected = Run(BAR, *COARSE, inline).text
    for text in [
        "0,150.5\n0.25,400",
        "Test 4, batch B\n\nstrain;stress\n0;150,5\n;\n0,25;400\n",
        'strain (%),"stress, true [GPa]"\n"0","0.1505"\n25,0.4\n',
        "strain\tstress\n-\tN/mm2\n0\t150.5\n0.25\t400\n",
        "# measured\n0   150.5\n  0.25 400  \n",
    ]:
        Path("curve.csv").write_text(text)
        assert Run(BAR, *COARSE, from_file).text == expected, text
    for text, cause in [
        ("0,150\n0.1,abc\n", "curve.csv:2: column 2"),
        ("0,abc\n0.1,200\n", "curve.csv:1: column 2"),
        ("0,150\n0,200\n", "curve.csv:2: the strain must rise"),
        ("0\t1,150\n1\t1,400\n", "thousands"),
        ("0.01,150\n", "plastic strain of 0"),
        ("a (mm),b (kN)\n0,150\n", "wrong unit"),
    ]:
        Path("curve.csv").write_text(text)
        refused(BAR, from_file, says=cause)


def test_si_and_mm_agree():
    metres = """
units: si
analysis: {geometry: axisymmetric, duration: 3e-5, mass_scaling: {added_mass: 0.2}}
mesh: {specimen: round_bar, length: 0.04, diameter: 18 mm, notch_radius: 0.004,
       notch_diameter: 0.01, element_size: 0.0015}
materials:
  aluminium:
    density: 2700
    young_modulus: 69e9
    poisson_ratio: 30 %
    hardening: {law: swift, strength: 589e6, offset: 1e-4, exponent: 0.216}
    lemaitre: {strength: 1.1 MPa}
    nonlocal: {length: 0.6325e-3, configuration: current}
    failure: {critical: 0.55}
boundaries: {top: {displacement: [0 m, 0.8e-3]}}
"""
    si, mm = (
        Run(metres),
        Run(BAR, *COARSE, "analysis.stop_when_parted=false", "boundaries.top.displacement.x=0"),
    )
    near(si["peak_force"], mm["peak_force"], 1e-6)
    near(si["displacement_at_peak"], mm["displacement_at_peak"] / 1000, 1e-6)
    near(si.last("plastic_energy"), mm.last("plastic_energy") / 1000, 1e-6)


def test_an_implausible_wave_speed_draws_a_warning():
    Path("bar.yaml").write_text(BAR.replace("2700 kg/m^3", "2700"))
    assert "wave speed" in json.loads(cupcone("check", "bar.yaml", "--json").stdout)["warnings"][0]


main(globals())
