"""Whatever the names in a table, pdflatex compiles it."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest

from scope import PUBLISHED, STATED
from scope._storage import SOURCE
from scope.report import paper_tables, printed_table2
from scope.report.latex import latex_text
from scope.report.tables import to_latex

BUILD = Path(os.environ.get("SCOPE_RESULTS", SOURCE / "_build" / "results")).parent
AWKWARD = ["[1] mine", "*star", "s_1 & 5% #2", r"\end{tabular}$x^2~", "σ̂ ά Ω", "Łódź ğ", "信号 Ж"]


def compiled(folder, texts, encoding="OT1"):
    """The log of one run of pdflatex on all of `texts`, which is a mapping from their names."""
    if not shutil.which("pdflatex"):
        pytest.skip("this needs pdflatex")
    body = "\n".join(rf"\typeout{{Next: {name}}}{text}\clearpage" for name, text in texts.items())
    (folder / "all.tex").write_text(
        r"\documentclass[12pt]{article}\usepackage[a4paper,margin=1in]{geometry}"
        rf"\usepackage[{encoding}]{{fontenc}}\usepackage{{booktabs}}"
        f"\\begin{{document}}\n{body}\n\\end{{document}}\n",
        encoding="utf-8",
    )
    command = ["pdflatex", "-draftmode", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[run.stdout.rfind("Next: ") :]
    log = (folder / "all.log").read_text(errors="replace")
    assert "Missing character" not in log
    return log


def entries(latex):
    rows = [line.removesuffix(r" \\") for line in latex.splitlines() if line.endswith(r"\\")]
    return [row.split(" & ") for row in rows]


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("s_1 at 5%", r"s\_1 at 5\%"),
        ("[a]", "{[}a{]}"),
        ("Λₙ", r"$\Lambda$\textsubscript{n}"),
        ("µ σ̂", r"$\mu$ $\hat{\sigma}$"),
        ("Erdo\N{COMBINING DOUBLE ACUTE ACCENT}s", r"Erd\H{o}s"),
        ("a--b\nc", "a-{}-b c"),
        ("信", "{[}U+4FE1{]}"),
    ],
)
def test_text_is_printed_as_it_is(text, latex):
    assert latex_text(text) == latex


def test_every_greek_letter_is_set_as_a_letter():
    assert "U+" not in latex_text("ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋ")


def test_a_formatted_value_is_escaped_too():
    table = to_latex(pd.DataFrame({"miss": [0.025, None]}), {"miss": "{:.1%}"})
    assert entries(table) == [["miss"], [r"2.5\%"], [""]]


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["OT1", "T1"])
def test_tables_compile_with_any_names(tmp_path, encoding):
    points = [*range(0x530), *range(0x1D00, 0x2300), 0x4FE1, 0xFB01, 0xFF3B, 0xFF3C, 0x1F600]
    index = pd.MultiIndex.from_product([AWKWARD, ["[x]", "λ_2"]], names=["[a_b]", "%"])
    frame = pd.DataFrame(0.5, index, pd.Index(AWKWARD, name="#"))
    cells = pd.MultiIndex.from_product(
        [AWKWARD, [5], AWKWARD], names=["signal", "snr", "generator"]
    )
    cells = cells.to_frame(index=False).assign(amse=0.1, lam=1.0, k=2.0)
    protocol = STATED.change(name="my_λ")
    texts = {
        "characters": "\n\n".join(latex_text(chr(point)) for point in points),
        "indexed": to_latex(frame, dict.fromkeys(AWKWARD, "{:.0%}"), frame > 0),
        "plain": to_latex(pd.DataFrame({"[name]": AWKWARD, "x²": AWKWARD[::-1]})),
        "table1": paper_tables.table1(cells, protocol),
        "table2": paper_tables.table2(cells, protocol),
    }
    compiled(tmp_path, texts, encoding)


def test_given_the_papers_values_the_tables_are_the_papers():
    cells = printed_table2()
    one = entries(paper_tables.table1(cells.query("snr == 5"), PUBLISHED))
    two = entries(paper_tables.table2(cells, PUBLISHED))
    names = ["Logistic", "Normal", "Laplace", "Sech", "Uniform", "Cauchy"]
    assert one[1][2:] == two[0][2:] == [rf"\textbf{{{name}}}" for name in names]
    assert [row[:3] for row in one[2:5]] == [
        [r"\textbf{Doppler}", "AMSE", "0.1147"],
        ["", r"$\lambda$", "1.0151"],
        ["", "$k$", "12.8989"],
    ]
    assert [row[:3] for row in two[1:3]] == [["Doppler", "3", "0.1013"], ["", "", "(1.156,19.42)"]]
    assert [entry for row in two[1::2] for entry in row[2:]] == [
        rf"\textbf{{{cell.amse:.4f}}}" if cell.bold else f"{cell.amse:.4f}"
        for cell in cells.itertuples()
    ]


def test_a_seventh_generator_gives_a_seventh_column_that_fits_the_page(tmp_path):
    six = printed_table2()
    cells = pd.concat([six, six.query("generator == 'sech'").assign(generator="t(df=3)")])
    texts = {
        "table1": paper_tables.table1(cells.query("snr == 5"), PUBLISHED),
        "table2": paper_tables.table2(cells, PUBLISHED),
    }
    for text in texts.values():
        assert r"\textbf{t(df=3)}" in text and len(entries(text)[-1]) == 9
    assert not re.search("Overfull|too large", compiled(tmp_path, texts))


@pytest.mark.slow
def test_every_latex_file_of_the_build_compiles(tmp_path):
    paths = [path for part in ("results", "paper") for path in sorted(BUILD.glob(f"{part}/*.tex"))]
    if not (BUILD / "paper" / "table2.tex").is_file():
        pytest.skip("this needs a build; run make book first")
    texts = {f"{path.parent.name}/{path.name}": path.read_text(encoding="utf-8") for path in paths}
    compiled(tmp_path, texts)
