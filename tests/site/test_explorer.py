import re

import numpy as np
import pytest
from playwright.sync_api import expect

import scope
from scope.baselines.classical import firm, hard, soft
from scope.study import noisy_signal

pytestmark = pytest.mark.slow


def choose(page, signal, snr, generator):
    for name, value in {"signal": signal, "snr": snr, "generator": generator}.items():
        page.select_option(f"#explorer-{name}", str(value))
    expect(page.locator("#explorer-readout")).to_have_attribute("data-shows", f"{signal}-{snr}")


@pytest.fixture
def explorer(tab):
    """The explorer as the last test left it, since it is slow to load."""
    if "explorer" not in tab.url:
        tab.goto("book/explorer.html")
    tab.select_option("#explorer-applied", "scope")
    return tab


def plotted(page, name, columns="xy"):
    """The numbers that a plot is drawing."""
    read = """([name, column]) => {
        const source = Bokeh.documents.map(d => d.get_model_by_name(name)).find(Boolean);
        return Array.from(column == "image" ? source.data.image[0] : source.data[column]);
    }"""
    return [np.array(page.evaluate(read, [name, column])) for column in columns]


@pytest.mark.parametrize(
    ("signal", "snr", "generator"),
    list(zip(scope.wavelets.SIGNALS * 2, (3, 5, 7) * 2, scope.GENERATORS, strict=False)),
)
def test_what_the_browser_computes_is_what_scope_computes(explorer, signal, snr, generator):
    choose(explorer, signal, snr, generator)
    protocol, best = scope.PUBLISHED, scope.calibrate(signal, snr, generator)
    truth, noisy = protocol.truth(signal, snr), noisy_signal(signal, snr)
    np.testing.assert_allclose(plotted(explorer, "noisy")[1], noisy, atol=1e-5)
    np.testing.assert_allclose(plotted(explorer, "truth")[1], truth, atol=1e-5)
    surface = plotted(explorer, "risk", ["image"])[0].reshape(100, 100).T
    np.testing.assert_allclose(surface, best.surface / best.amse, rtol=1e-6)

    for i, j in [(30, 40), (99, 0), (0, 99), (99, 99)]:
        explorer.fill("#explorer-lam", str(i))
        explorer.fill("#explorer-k", str(j))
        rule = protocol.rule(generator, best.grid.lams[i], best.grid.ks[j])
        x, delta = plotted(explorer, "scope")
        np.testing.assert_allclose(delta, rule(x), atol=1e-10)
        theta, psi = plotted(explorer, "penalty")
        np.testing.assert_allclose(psi, rule.penalty(theta), atol=1e-4 * psi.max())
        estimate = protocol.estimate(noisy, signal, rule)
        np.testing.assert_allclose(plotted(explorer, "estimate")[1], estimate, atol=1e-4)
        shown = re.findall(r"\d+\.\d+", explorer.inner_text("#explorer-readout"))
        risk, error = best.surface[i, j], np.mean((estimate - truth) ** 2)
        for text, value in zip(
            shown[:4], (risk, risk / best.amse, rule.half_point(), error), strict=True
        ):
            assert float(text) == pytest.approx(value, abs=10.0 ** -len(text.split(".")[1]))

    explorer.click("#explorer-best")
    np.testing.assert_allclose(np.ravel(plotted(explorer, "here")), [best.lam, best.k])


@pytest.mark.parametrize("name", ["hard", "soft", "firm"])
def test_a_classical_rule_has_scopes_half_point_and_can_be_applied(explorer, name):
    choose(explorer, "Bumps", 7, "normal")
    explorer.click("#explorer-best")
    explorer.select_option("#explorer-applied", name)
    half = scope.calibrate("Bumps", 7, "normal").rule.half_point()
    rule = {
        "hard": lambda x: hard(x, half),
        "soft": lambda x: soft(x, half / 2),
        "firm": lambda x: firm(x, 0.75 * half, 1.5 * half),
    }[name]
    assert rule(0.999 * half) < half / 2 < rule(1.001 * half)
    x, delta = plotted(explorer, name)
    np.testing.assert_allclose(delta, rule(x), atol=1e-9)

    noisy = noisy_signal("Bumps", 7)
    estimate = scope.PUBLISHED.estimate(noisy, "Bumps", rule)
    np.testing.assert_allclose(plotted(explorer, "estimate")[1], estimate, atol=1e-4)
    error = np.mean((estimate - scope.PUBLISHED.truth("Bumps", 7)) ** 2)
    expect(explorer.locator("#explorer-readout")).to_contain_text(f"{name} {error:.4f}")


def test_each_row_shows_a_level_before_and_after_at_its_place_in_time(tab):
    tab.goto("book/explorer.html")
    choose(tab, "Doppler", 5, "logistic")
    rule = scope.calibrate("Doppler", 5, "logistic").rule
    transform = scope.PUBLISHED.transform("Doppler")
    coefficients = transform.forward(noisy_signal("Doppler", 5))
    times, rows, before, after = plotted(tab, "stems", ["x", "row", "before", "after"])
    for row, level in enumerate([*reversed(transform.details(1024)), slice(0, 32)], start=1):
        values, drawn = coefficients[level], rows == row
        unit = np.abs(before[drawn] - row).max() / np.abs(values).max()
        np.testing.assert_allclose(before[drawn] - row, unit * values, atol=1e-6)
        np.testing.assert_allclose(after[drawn] - row, unit * rule(values), atol=1e-6)

        middle = values.size // 2
        wave = transform.inverse(np.eye(1024)[level.start + middle])
        peak = np.abs(wave).argmax() / 1024
        assert times[drawn][middle] == pytest.approx(peak, abs=1 / values.size)


def test_a_slider_changes_the_picture_and_the_page_is_light(page):
    page.goto("book/explorer.html")
    choose(page, "Doppler", 5, "logistic")
    plot = page.locator("#explorer-plot-rule")
    expect(plot.locator("canvas").first).to_be_visible()
    page.wait_for_function("Bokeh.documents.every(d => d.is_idle)")
    before = plot.screenshot()
    assert plot.screenshot() == before
    page.locator("#explorer-k").press("Home")
    expect(page.locator("#explorer-k-value")).to_have_text("1.00")
    assert plot.screenshot() != before
    loaded = page.evaluate(
        "performance.getEntries().reduce((sum, e) => sum + (e.decodedBodySize || 0), 0)"
    )
    assert 1e6 < loaded < 3.2e6


def test_the_setting_is_in_the_address_and_survives_reload_and_back(page):
    def state():
        expect(page.locator("#explorer-readout")).to_have_attribute("data-shows", "Bumps-7")
        values = page.locator("#explorer :is(select, input)").evaluate_all(
            "all => all.map(control => control.value)"
        )
        return values, page.inner_text("#explorer-readout")

    page.goto("book/explorer.html?signal=nothing&lam=x")
    expect(page.locator("#explorer-readout")).to_have_attribute("data-shows", "Doppler-5")
    choose(page, "Bumps", 7, "cauchy")
    page.select_option("#explorer-applied", "soft")
    page.fill("#explorer-lam", "31")
    page.fill("#explorer-k", "47")
    chosen = state()
    assert chosen[0] == ["Bumps", "7", "cauchy", "soft", "31", "47"]
    page.reload()
    assert state() == chosen
    page.goto("book/install.html")
    page.go_back()
    assert state() == chosen
