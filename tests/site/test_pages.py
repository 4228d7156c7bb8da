import json
import re
from functools import cache
from pathlib import Path
from urllib.parse import unquote

import pandas as pd
import pytest
from playwright.sync_api import expect

from scope._storage import SOURCE
from scope.report.ledger import GROUPS, VERDICTS, all_claims, all_remarks

pytestmark = pytest.mark.slow

PAGES = re.findall(r"(?:root|file): (\S+)", (SOURCE / "_toc.yml").read_text(encoding="utf-8"))
PHONE = {"width": 375, "height": 700}

PROSE = """article => {
    const copy = article.cloneNode(true);
    const literal = "pre, code, script, style, .math, .mathjax_ignore";
    copy.querySelectorAll(literal).forEach(element => element.remove());
    return copy.textContent;
}"""


@cache
def anchors(path):
    return set(re.findall(r'id="([^"]*)"', path.read_text("utf-8")))


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_whole(tab, site, html, name):
    tab.goto(f"{name}.html")
    article = tab.locator("article.bd-article")
    expect(article.locator("h1")).to_have_count(1)

    expect(article.locator(".math:not(:has(mjx-container))")).to_have_count(0)
    expect(article.locator("mjx-merror, .tag_injected-parameters, .stderr")).to_have_count(0)
    expect(article.locator("mjx-mtext[style*='red']")).to_have_count(0)
    prose = article.evaluate(PROSE)
    assert not [mark for mark in ("$", "\\", "**", "](", "{prf", "{term", "{cite") if mark in prose]

    for width, alt in article.locator("img").evaluate_all(
        "all => all.map(i => [i.naturalWidth, i.alt])"
    ):
        assert width > 0 and len(alt.split()) > 3

    for link in set(tab.locator("a[href]").evaluate_all("all => all.map(a => a.href)")):
        if link.startswith("http://127.0.0.1"):
            path, _, anchor = unquote(link).removeprefix(site).partition("#")
            assert (html / path).is_file(), link
            assert not anchor or anchor in anchors(html / path), link

    expect(tab.locator(".search-button-field:visible, .search-button:visible")).to_have_count(1)
    expect(tab.locator(".extra_footer")).to_contain_text("independent companion")
    tab.set_viewport_size(PHONE)
    tab.wait_for_function("document.documentElement.scrollWidth <= innerWidth")
    if tab.locator("button.secondary-toggle").is_visible():
        expect(tab.locator(".bd-sidebar-secondary")).to_be_attached()


def test_the_root_leads_to_a_short_front_page_whose_findings_the_ledger_confirms(tab):
    tab.goto("")
    article = tab.locator("article.bd-article")
    expect(article).to_contain_text("Symmetric CDF Oriented Probability Enhanced")
    expect(article.locator("ol > li")).to_have_count(3)
    expect(article).not_to_contain_text("does not confirm")
    assert len(article.evaluate(PROSE).split()) < 620


def test_every_page_names_its_icon(html):
    """Otherwise a browser asks for /favicon.ico, which is outside the site."""
    pages = [path for path in html.rglob("*.html") if "_static" not in path.parts]
    assert html / "index.html" in pages
    assert not [path for path in pages if 'rel="icon"' not in path.read_text("utf-8")]


def test_the_tally_is_that_of_the_ledger(tab, html):
    tab.goto("book/claims.html")
    ledger = pd.read_csv(html / "results" / "claims.csv")
    holding = (ledger["verdict"] == "holds").groupby(ledger["group"]).sum()
    row = tab.locator("#the-tally tr", has=tab.get_by_text("Holds", exact=True))
    expect(row.locator("td")).to_have_text([str(holding[group]) for group in GROUPS])


def test_a_theorem_is_boxed_and_its_proof_is_folded(page):
    page.goto("notebooks/penalty.html")
    expect(page.locator(".scope-result .admonition-title").first).to_be_visible()
    proof = page.locator(".scope-folded details").first
    expect(proof.locator("> p").first).to_be_hidden()
    proof.locator("summary").click()
    expect(proof.locator("> p").first).to_be_visible()


def test_a_citation_leads_to_its_reference(tab):
    tab.goto("book/references.html")
    tab.get_by_role("link", name="Donoho and Johnstone (1994)").click()
    expect(tab.locator(":target")).to_contain_text("Ideal spatial adaptation")
    boxes = "all => all.map(entry => entry.getBoundingClientRect())"  # at once, as the page scrolls
    first, second, *_ = tab.locator(".citation p").evaluate_all(boxes)
    assert second["top"] > first["bottom"] + 5


def test_a_chapters_claims_are_folded(tab):
    tab.goto("notebooks/figure1.html")
    card = tab.locator(".claim").first
    expect(card).to_be_hidden()
    tab.locator(".scope-claims summary").first.click()
    expect(card).to_be_visible()


def test_each_verdict_has_a_colour_of_its_own(tab):
    tab.goto("book/claims.html")
    colours = {
        tab.locator(f".claim.{verdict.replace(' ', '-')} .status").first.evaluate(
            "badge => getComputedStyle(badge).backgroundColor"
        )
        for verdict in VERDICTS
    }
    assert len(colours) == len(VERDICTS)


def test_every_row_of_the_ledger_leads_to_its_section_and_to_its_code(tab, html):
    tab.goto("book/claims.html")
    rows = len(pd.read_csv(html / "results" / "claims.csv"))
    expect(tab.locator(".claim:has(a.code[href*='#line-'])")).to_have_count(rows)
    claim = next(each for each in all_claims() if each.id == "table1")
    row = tab.locator(".claim", has_text=claim.statement)
    place, code = (row.locator(link).first.evaluate("a => a.href") for link in (".place", ".code"))
    tab.goto(code)
    expect(tab.locator(":target")).to_contain_text(re.compile(r"def |lambda "))
    tab.goto(place)
    expect(tab.locator(":target > :is(h2, h3)").first).to_be_in_viewport()
    assert claim.notebook in tab.url


def test_no_return_type_holds_prose(tab):
    for name in [name for name in PAGES if name.startswith("book/api/")]:
        tab.goto(f"{name}.html")
        types = tab.locator("dt:has-text('Return type') + dd").all_inner_texts()
        assert not [text for text in types if text.strip().endswith(".")], name


def test_the_maps_downloads_work(page):
    page.goto("book/map.html")
    starts = {
        "figures/figure5.pdf": b"%PDF",
        "paper/figure1a.pdf": b"%PDF",
        "results/table2.csv": b"signal,snr,",
        "paper/table2.tex": b"\\begin",
        "table2.ipynb": b'"cells"',
    }
    for ending, start in starts.items():
        with page.expect_download() as download:
            page.locator(f"article a[href$='{ending}']").click()
        assert start in Path(download.value.path()).read_bytes()[:400]


def test_the_download_of_the_corrections_has_every_correction(html):
    text = (html / "_sources" / "book" / "corrections.md").read_text("utf-8")
    corrected = [row for row in (*all_claims(), *all_remarks()) if row.correction]
    assert len(re.findall("Suggested wording:|Our question:", text)) == len(corrected)
    assert "{scope}" not in text and "](../" not in text


def test_a_downloaded_notebook_has_no_link_to_a_page_that_it_leaves_behind(html):
    for path in (html / "_sources" / "notebooks").glob("*.ipynb"):
        cells = json.loads(path.read_text("utf-8"))["cells"]
        prose = [cell["source"] for cell in cells if cell["cell_type"] == "markdown"]
        outputs = [output for cell in cells for output in cell.get("outputs", ())]
        prose += [output.get("data", {}).get("text/markdown", "") for output in outputs]
        assert not re.search(r"\]\((\.\./book|\w+\.ipynb)", json.dumps(prose)), path.name
        assert 'href=\\"../' not in json.dumps(prose), path.name


def test_on_a_phone_table_2_shows_all_six_generators(page):
    page.set_viewport_size(PHONE)
    page.goto("notebooks/table2.html")
    expect(page.locator(".scope-table th", has_text="Cauchy").first).to_be_attached()
    table = page.locator(".scope-table").first
    assert table.evaluate("box => box.scrollWidth <= box.clientWidth")


def test_on_a_phone_a_tap_enlarges_a_figure_and_another_closes_it(page):
    page.set_viewport_size(PHONE)
    page.goto("notebooks/figure1.html")
    figure, enlarged = page.locator(".cell_output img").first, page.locator("dialog img")
    width = figure.bounding_box()["width"]
    figure.click()
    assert enlarged.bounding_box()["width"] > 1.5 * width
    page.mouse.click(180, 350)
    expect(enlarged).to_be_hidden()


def test_tables_are_light_on_dark_in_dark_mode(page):
    page.emulate_media(color_scheme="dark")
    page.goto("notebooks/table1.html")
    ink, paper = page.locator(".scope-table td").first.evaluate(
        """cell => {
            let under = cell;
            const fill = () => getComputedStyle(under).backgroundColor;
            while (fill().startsWith("rgba")) under = under.parentElement;
            const red = colour => Number(colour.match(/\\d+/)[0]);
            return [red(getComputedStyle(cell).color), red(fill())];
        }"""
    )
    assert ink > 180 and paper < 60
