"""Tables as machines, spreadsheets and people write them are read rightly, or refused."""

import datetime
import json
import math
import zipfile
from pathlib import Path

import openpyxl
import yaml

from blocks import tiny_bar
from harness import case_file, cupcone, main, near, refused

POUND = 0.45359237 * 9.80665
BOUNDS = {"materials.m.hardening.slope": [500, 2000]}


def with_curve(name="t.csv", **keys):
    return tiny_bar() | {"calibrate": {"data": [{"file": name, **keys}], "parameters": BOUNDS}}


def with_table(name="t.csv", **keys):
    return tiny_bar(hardening={"law": "table", "file": name, **keys})


def read(case, text=None):
    """The first table's number of rows, each column's range, and the warnings."""
    if text is not None:
        Path("t.csv").write_text(text)
    done = cupcone("check", case_file(case), "--json", status=None)
    assert done.returncode == 0, f"{text!r}: {done.stderr}"
    facts = json.loads(done.stdout)
    table = facts["tables"][0]
    ranges = [column[end] for column in table["columns"] for end in ("low", "high")]
    return table["rows"], ranges, " ".join(facts["warnings"])


def expect(case, text, ranges, rows=2, warning=None):
    count, found, warnings = read(case, text)
    same = all(math.isclose(a, b, rel_tol=1e-12) for a, b in zip(found, ranges, strict=True))
    assert same and count == rows, f"{text!r}: {count} rows, {found}"
    assert warning in warnings if warning else not warnings, f"{text!r}: {warnings}"


def refuse(case, text, says):
    Path("t.csv").write_text(text)
    done = cupcone("check", case_file(case), status=None)
    assert done.returncode == 2 and says in done.stderr, f"{text!r}: {done.stderr or done.stdout}"


def test_a_unit_in_a_header_is_understood_in_any_place():
    forms = """
        {n} ({u})|{n}({u})|{n} [{u}]|{n} {{{u}}}|{n} <{u}>|{n} / {u}|{n}/{u}|{n} in {u}|{n}_{u}
        {n}_in_{u}|{n}, {u}|{n} {u}|{n}: {u}|{n} - {u}|{n}-{u}|{n}.{u}|{n}..{u}.|{n}{u}|{u}|({u})
        {n} (in {u})|{n} ({u}) raw|{n} (Ch 2) [{u}]|{n} (mean, {u})|{n} {u} ch1|{n}_1_{u}|{u} {n}
        {n} 1 ({u})|{n} (cell A7) ({u})|x / {u}|F/{u}|s in {u}|{n}\u00a0({u})|{n} ( {u} )"""
    for form in forms.replace("\n        ", "|").strip("|").split("|"):
        for case in (str, str.upper, str.lower):
            cells = [case(form.format(n=n, u=u)) for n, u in (("Travel", "cm"), ("Load", "kN"))]
            expect(with_curve(), ";".join(cells) + "\n1;2\n3;4\n", [10, 30, 2000, 4000])


def test_units_as_machines_name_them():
    for length, force, factors in [
        ("in.", "lbs", (25.4, POUND)),
        ("in", "lb", (25.4, POUND)),
        ("inches", "kip", (25.4, 1000 * POUND)),
        ('"', "lbf", (25.4, POUND)),
        ("mil", "kgf", (0.0254, 9.80665)),
        ("µm", "kg", (1e-3, 9.80665)),
        ("um", "daN", (1e-3, 10)),
        ("m", "MN", (1e3, 1e6)),
        ("мм", "кН", (1, 1e3)),
    ]:
        ranges = [factors[0], 3 * factors[0], 2 * factors[1], 4 * factors[1]]
        for header in (f"u ({length}),P ({force})", f"u,P\n{length},{force}"):
            expect(with_curve(), header + "\n1,2\n3,4\n", ranges)
        expect(with_curve(), f"Travel in {length},Load {force}\n1,2\n3,4\n", ranges)
    for strain, stress, factors in [
        ("Strain%", "Stress MPa", (0.01, 1)),
        ("Strain in %", "Stress / N/mm²", (0.01, 1)),
        ("eps_pl [-]", "sigma_N_per_mm2", (1, 1)),
        ("Strain (mm/mm)", "Stress (kN/cm^2)", (1, 10)),
        ("Strain (in/in)", "Stress, KSI", (1, 1000 * POUND / 25.4**2)),
        ("Strain (μm/m)", "Stress (kgf/mm2)", (1e-6, 9.80665)),
        ("Strain [µε]", "Stress (true)", (1e-6, 1)),
        ("plastic_strain_2", "stress_2", (1, 1)),
        ("Dehnung ‰", "Spannung N mm-2", (1e-3, 1)),
    ]:
        ranges = [0, 2 * factors[0], 300 * factors[1], 301 * factors[1]]
        expect(with_table(), f"{strain};{stress}\n0;300\n2;301\n", ranges)


def test_what_might_be_a_unit_is_never_dropped():
    for force in [
        *("Load (kNs)", "Load / knewt", "Load in klf", "Load, kiloN", "Load_kNt", "Load [V]"),
        *("Load (x1000 N)", "Load (10^3 N)", "Load × 10³ (N)", "Load (10 kN)", "Load (ton)"),
        *("Load (mn)", "Load (kN) [N]", "Load kN/div", "Load (MPa)", "Load mm", "Load %"),
        *("Load (kilo newton)", "Load (kN/mm)", "Load kNewtons"),
        *(
            "Load [k-lbs]",
            "Load (k N)",
            "Load (\\mu N)",
            "Load_V",
            "Load counts",
            "Load (N) x10",
            "% Load",
        ),
    ]:
        refuse(
            with_curve(), f"Travel (mm);{force}\n1;2\n3;4\n", "t.csv:1: in the header of column 2"
        )
        given = with_curve(units=["mm", "kN"])
        assert read(given)[1] == [1, 3, 2000, 4000]
    refuse(with_curve(), "Travel,Load\nmm,kNs\n1,2\n3,4\n", "t.csv:2:")
    refuse(with_curve(), "Travel,Load,Unit\n1,2,kN\n3,4,kN\n", "'kN' might be the unit")
    refuse(with_curve(), "Units: English\nTravel,Load\n1,2\n3,4\n", "might be the unit")
    refuse(with_curve(), "Elongation in %,Load\n1,2\n3,4\n", "wrong unit")
    refuse(with_table(), "strain,stress (mPa)\n0,350\n", "letter case")
    for text in ("All forces in kN\nTravel,Load\n1,2\n3,4\n", "1,2\n3,4\n# the load is in kN\n"):
        refuse(with_curve(), text, "'kN' might be the unit of column 2")
    expect(with_curve(units=["mm", "N"]), "u,F (kN)\n1,2\n3,4\n", [1, 3, 2, 4], warning="says kN")


def test_headers_wherever_they_stand():
    for text in [
        "# Travel (cm),Load (kN)\n1,2\n3,4\n",
        "#Travel[cm] Load[kN]\n1 2\n3 4\n",
        "# Travel (cm)  Load (kN)\n1,2\n3,4\n",
        "# Test 4\n# Travel Load\n# cm kN\n1\t2\n3\t4\n",
        "Travel (cm), Load (kN)\n1, 2\n3, 4\n",
        "Travel, cm,Load, kN\n1,2\n3,4\n",
        "Crosshead travel (cm) Axial load (kN)\n1 2\n3 4\n",
        "Travel in cm Load in kN\n1 2\n3 4\n",
        "Travel (cm)\tLoad (kN)\n1\t\t2\n3\t\t4\n",
        "Travel (cm) | Load (kN)\n1 | 2\n3 | 4\n",
        "| Travel (cm) | Load (kN) |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |\n",
        "dispCm,loadKn\n1,2\n3,4\n",
        "% u/cm F/kN\n1 2\n3 4\n",
        '"u.cm" "F.kN"\n"1" 1 2\n"2" 3 4\n',
        "Bar,u (cm),F (kN)\nA,1,2\nA,3,4\n\nMax,3,4\nSD,1,1\n",
        "cm,kN\nTravel,Load\n1,2\n3,4\n",
        '"Travel\n(cm)","Load\n(kN)"\n1,2\n3,4\n',
        "Travel,Load\n(cm),(kN)\nCh1,Ch2\nS1,S2\n\n1,2\n3,4\n",
        '"Bar 7\nWidth (mm),10\nLoad cell,50 kN\nDate,2024-05-01\n\nu (cm),F (kN)\n1,2\n3,4\n',
        "Tensile test (batch B7), annealed\nTravel (cm),Load (kN)\n-----\n1,2\n3,4\n",
        "Travel,Load\n1 cm,2 kN\n30 mm,4000\n",
        ",Travel (cm),Load (kN)\n0,1,2\n1,3,4\n",
        "No.;Travel (cm);Load (kN);Remark\n1;1;2;\n2;3;4;break\n",
        "Clock,Travel (cm),Load (kN)\n10:00:01,1,2\n10:00:02,3,4\n",
    ]:
        expect(with_curve(), text, [10, 30, 2000, 4000])


def test_footers_and_blocks_and_no_row_vanishes():
    head = "Travel (cm),Load (kN)\n"
    for tail in ["End of test", "Max,4", "\nResults\nFmax (kN),Rm (MPa)\n4,500", "# done"]:
        expect(with_curve(), f"{head}1,2\n3,4\n{tail}\n", [10, 30, 2000, 4000])
    chosen = with_curve(displacement="Travel", force="Load")
    expect(chosen, "t,Travel,Load\n0,1,2\n1,3,4\nMean,2,3\n", [1, 3, 2, 4])
    expect(with_curve(), f"Page 1\n{head}1,2\nPage 2\n{head}3,4\n", [10, 30, 2000, 4000])
    wide = "Travel,Load,Other travel,Other load\n1,2,1,1\n3,4,2,2\n,,3,3\n"
    expect(chosen, wide, [1, 3, 2, 4])
    expect(chosen, "t,Travel,Load\n0,1,2\n1,3,4\n2,,5\n", [1, 3, 2, 4], warning="last 1 rows")
    for rows, cause in [
        ("1,2\npaused\n3,4", "t.csv:3: 'paused'"),
        ("1,2\nabc,3\n3,4", "t.csv:3: 'abc'"),
        ("abc,1\n1,2\n3,4", "t.csv:2: column 1"),
        ("1,2\n3,4\n5.O5,6", "t.csv:4: column 1"),
        ("1,2\n3,4\n5,", "t.csv:4: column 2"),
        ("1,2\n,3\n3,4", "t.csv:3: column 1"),
        ("NaN,NaN\n1,2", "t.csv:2: column 1"),
        ("1,2\n3,4\n#N/A,#REF!", "#N/A in column 1 of line 4, #REF!"),
        ("1,2\n#####,3\n3,4", "t.csv:3: column 1"),
        ("1,5,2,5\n3,5,4,5", "4 cells"),
        (f"1,2\n3,4\n{head}1,2\n3,5", "second curve"),
        ("1,2\n3,4\nTravel (cm),Load (N)\n5,6", "header differs"),
    ]:
        refuse(with_curve(), f"{head}{rows}\n", cause)


def test_decimal_marks_and_thousands():
    for rows in [
        '0.5,"1,234.5"\n1.5,"12,000"',
        "0,5;1.234,5\n1,5;12.000",
        "0,5\t1 234,5\n1,5\t12\u202f000",
        "0.5;1'234.5\n1.5;12'000",
        "0,5 1234,5\n1,5 12000",
        "5.0D-01 1.2345d+3\n+1.5 1.2E4",
        "0,500;1234,500\n1,500;12000",
    ]:
        expect(with_curve(), rows, [0.5, 1.5, 1234.5, 12000])
    expect(with_curve(), "−0.5,1\n1,2\n", [-0.5, 1, 1, 2])
    expect(with_curve(), "1,050;2,100\n3,500;4,000\n", [1.05, 3.5, 2.1, 4])
    expect(with_curve(), "1;2.100\n3;4.000\n", [1, 3, 2.1, 4], warning="may separate thousands")
    refuse(with_curve(), '1,"2,100"\n3,"4,000"\n', "could be a decimal mark")
    refuse(with_curve(), "0,5;2.5\n", "one decimal mark")
    refuse(with_table(), "0 1 100\n0.1 1 250\n", "blanks that separate thousands")


def test_columns_are_picked_by_name_and_unit_or_asked_for():
    rows = "\n9,2,1\n8,4,3\n"
    expect(with_curve(), "Time,Load,Extension" + rows, [1, 3, 2, 4], warning="from column 3")
    expect(with_curve(), "a (s),b (kN),c (mm)" + rows, [1, 3, 2e3, 4e3], warning="from column 3")
    expect(with_curve(), "Load,Travel\n2,1\n4,3\n", [1, 3, 2, 4], warning="swapped")
    expect(with_curve(), "RF2,U2\n2,1\n4,3\n", [1, 3, 2, 4], warning="swapped")
    expect(with_curve(), "Load line displacement,P\n1,2\n3,4\n", [1, 3, 2, 4])
    expect(with_curve(), "Strain (mm),Force\n1,2\n3,4\n", [1, 3, 2, 4])
    expect(with_curve(displacement=3, force="b"), "a,b / kN,c" + rows, [1, 3, 2e3, 4e3])
    for header in ("a,b,c", "Load,Extension,Crosshead", ""):
        refuse(with_curve(), header + rows, "choose them with the keys 'displacement' and 'force'")
    refuse(with_curve(), "Strain,Stress\n1,2\n", "engineering: true")
    refuse(with_curve(), "Time,Load\n1,2\n", "is a time")
    names = "Eng. stress,True stress,Total strain,Plastic strain\n"
    expect(with_table(), names + "1,300,9,0\n2,400,9,0.5\n", [0, 0.5, 300, 400], warning="column 4")
    refuse(with_table(), "*Plastic\n300.,0.\n400.,0.5\n", "swapped")
    expect(with_table(strain=2, stress=1), None, [0, 0.5, 300, 400])


def test_curves_of_the_wrong_kind():
    refuse(with_table(), "0,0\n0.002,400\n", "needs plastic strain")
    expect(with_table(), "0,40\n0.002,400\n0.1,500\n", [0, 0.1, 40, 500], 3, "total strain")
    expect(with_table(), "0,300\n20,500\n", [0, 20, 300, 500], warning="percent")
    expect(with_table(), "0,300\n0.1,400\n10,500\n", [0, 10, 300, 500], 3)
    refuse(with_curve(), "0,0\n1,0\n", "no point with a force above zero")
    bar = with_curve(engineering=True, gauge_length=10)
    expect(bar, "1,300\n20,500\n", [1, 20, 300, 500], warning="percent")


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def test_workbooks():
    book = workbook(
        Old=[[9, 9]],
        Notes=[["Tested on", datetime.date(2024, 5, 1)]],
        Flow=[[], [None, "Strain (%)", "Stress (GPa)"], [None, 0, 0.3], [None, 0.25, "0.5"]],
        Bad=[[0, 300], [0.1, "#DIV/0!"], [0.2, "=B1+1"]],
        Jobs=[["title", "mesh.diameter (cm)"], ["#1", 0.5], [2, 1.125]],
    )
    book["Old"].sheet_state = "hidden"
    book.active = 1
    book["Flow"]["B4"].number_format = "0.0%"
    book["Flow"]["C3"] = 300
    book["Flow"]["C3"].number_format = '0.0\\ "MPa"'
    book.save("t.xlsx")
    for sheet in ("flow", 3):
        expect(with_table("t.xlsx", sheet=sheet), None, [0, 0.25, 300, 500])
    text = cupcone("check", case_file(with_table("t.xlsx", sheet=3))).stdout
    assert "2 rows, on lines 3 to 4 of the sheet 'Flow'" in text
    assert "stress from 300 to 500 MPa: column 3, 'Stress (GPa)', read in" in text
    refused(with_table("t.xlsx"), says="in the sheet 'Notes'; choose another")
    refused(with_table("t.xlsx", sheet="Flaw"), says="the sheets are: Old, Notes")
    refused(
        with_table("t.xlsx", sheet="Bad"), says=["t.xlsx:2:", "#DIV/0!", "formulas have values"]
    )
    assert jobs(None, "--table", "t.xlsx", "--sheet", "Jobs") == [("#1", 5), ("2", 11.25)]
    Path("cut.xlsx").write_bytes(Path("t.xlsx").read_bytes()[:2000])
    refused(with_table("cut.xlsx"), says="not a whole workbook")
    with zipfile.ZipFile("other.zip", "w") as archive:
        archive.writestr("a.txt", "a")
    refused(with_table("other.zip"), says="no .xlsx workbook")


def jobs(text, *words, status=0):
    if text is not None:
        Path("t.csv").write_text(text)
    words = words or ("--table", "t.csv")
    done = cupcone("sweep", case_file(tiny_bar()), *words, "-o", "o", "--force", status=status)
    cases = [
        yaml.safe_load(path.read_text()) for path in sorted(Path("o").glob("jobs/*/case.yaml"))
    ]
    return done.stderr if status else [(c.get("title"), c["mesh"]["diameter"]) for c in cases]


def test_a_sweep_keeps_its_titles_as_text():
    titles = ["#1 drawn", "bar #2", "Test 3: soft", "1.10", "007", "[a]", "*", "1,5", "50 %", "no"]
    rows = "".join(f"{title};5\n" for title in titles)
    assert jobs(f"title;mesh.diameter\n{rows}# a comment\n") == [(title, 5) for title in titles]
    assert jobs("title\n" + "\n".join(titles)) == [(title, 6) for title in titles]
    assert jobs(None, "--vary", "title=a #1,'b: c'") == [("a #1", 6), ("b: c", 6)]


def test_a_sweep_reads_its_numbers_in_any_form():
    for text in [
        "mesh.diameter\n5,5\n7\n",
        "mesh.diameter (cm)\n0.55\n0.7\n",
        "mesh.diameter / cm\n0,55\n7 mm\n",
        "mesh.diameter\n[cm]\n0.55\n#9\n0.7\n",
        "# mesh.diameter in cm\n0.55\n0.7\n",
        ",mesh.diameter\n0,5.5\n1,7\n",
        "mesh.length;mesh.diameter\n10;0,55 cm\nmesh.length;mesh.diameter\n;7\n",
        "```\nmesh.length mesh.diameter\n10 5.5\n10 7\n```\n",
    ]:
        assert jobs(text) == [(None, 5.5), (None, 7)], text
    for text, cause in [
        ("mesh.diameter,note\n5,x\n", "'note', is not a path"),
        ("mesh.diameter,mesh.length\n5,#WERT!\n#N/A,9\n", "#WERT! in column 2 of line 2, #N/A"),
        ("mesh.diameter (kg)\n5\n", "t.csv:2: job 1"),
        ("mesh.diameter (cm)\nmm\n5\n", "two units"),
        ("mesh.diameter\n5\nEnd\n", "t.csv:3: job 2"),
    ]:
        assert cause in jobs(text, status=2), text
    Path("t.csv").write_text("title,mesh.diameter\na,5\nTotal,5\n")
    assert "sums up" in cupcone("sweep", case_file(tiny_bar()), "--table", "t.csv").stderr


def test_a_point_follows_a_table_with_units():
    Path("t.csv").write_text(",strain %\n0,0.05\n1,0.1\nEnd\n")
    case = tiny_bar() | {"point": {"path": "table", "file": "t.csv"}}
    case["analysis"]["kinematics"] = "small"
    header, *_, last = cupcone("point", case_file(case)).stdout.splitlines()
    stress = float(last.split(",")[header.split(",").index("stress")])
    for header in ("triaxiality,strain", "time,strain"):
        refuse(case, f"{header}\n0.3,0.01\n", "column 1 is")
    near(stress, 0.001 * case["materials"]["m"]["young_modulus"], 1e-6)


main(globals())
