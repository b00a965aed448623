"""Reports in a real browser."""

import json
import xml.etree.ElementTree as ET

import numpy as np
import polars as pl
import pytest
from browser import Browser
from support import SMALL_CELL, write_study

MARKUP = "</title></svg><script>alert(1)</script><img src=x onerror=alert(2)> &amp; \"'"
SCHEMES = """fixed rel13 counter counter-g2 counter-g4 total-last4 total-first direction direction-g2
    last-flag parity-flag size-flag direction3-g2 increment""".split()  # noqa: SIM905
STUDIES = {
    "one point": {"replications": 1},
    "14 schemes": {
        "sweep": {"harq_ack.codebook": SCHEMES},
        "baseline": "fixed",
        "metrics": ["dl_throughput_mbps", "codebook_size_errors"],
    },
    "three keys": {
        "variants": {"plain": {}, MARKUP: {"errors.pdsch": 0.5}},
        "sweep": {"ues.busy.count": [1, 2, 3], "scheduler": ["pf", "rr"]},
        "baseline": "plain",
    },
    "capacity": {
        "sweep": {"scheduler": ["pf", "rr"]},
        "baseline": "rr",
        "capacity": {"load": "ues.web.count", "from": 1, "to": 9, "metric": "dl_edge_mbps", "at_least": 0.1},
    },
    "two targets": {
        "variants": {"plain": {}, MARKUP: {"errors.pdsch": 0.5}},
        "capacity": {
            "load": "ues.busy.count",
            "from": 1,
            "to": 9,
            "targets": [
                {"metric": "busy.dl_edge_mbps", "at_least": 5},
                {"metric": "busy.dl_bler", "at_most": "90%"},
            ],
        },
    },
    "utilisation": {
        "sweep": {"scheduler": ["pf", "rr"]},
        "baseline": "rr",
        "utilisation": {
            "load": "ues.web.ul.files_per_s",
            "from": 10,
            "to": 400,
            "direction": "ul",
            "shares": ["20%", "50%"],
        },
    },
}

# For each figure, what a reader would object to.
FAULTS = """[...document.querySelectorAll("figure svg")].map(svg => {
  const frame = svg.getBoundingClientRect(), faults = [];
  const texts = [...svg.querySelectorAll("text")].map(t => [t.textContent, t.getBoundingClientRect()]);
  const data = [...svg.querySelectorAll("circle, path")].filter(shape =>
    /#(0072b2|d55e00|440154)/.test(shape.outerHTML) && shape.getBBox().width + shape.getBBox().height > 0);
  if (frame.width < 300 || frame.right > innerWidth) faults.push("width " + frame.width);
  if (!data.length) faults.push("no data");
  if (!texts.some(([text]) => /\\)/.test(text))) faults.push("no unit");
  texts.forEach(([text, a], i) => {
    if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom)
      faults.push("clipped: " + text);
    const slack = 3;  // a line's box is taller than its letters
    for (const [other, b] of texts.slice(0, i))
      if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack &&
          Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack)
        faults.push(`overlap: ${text}, ${other}`);
  });
  return [svg.dataset.netsim, faults];
})"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


def simulate(netsim, folder, kind):
    out, changes = folder / "out", {"scells.count": 3, "errors.dci_miss": 0.05, "duration": "100ms"}
    if kind in STUDIES:
        keys = {"name": MARKUP, "replications": 2} | STUDIES[kind]
        netsim("sweep", write_study(folder / "study.json", changes, **keys), "--out", out)
    else:
        groups = SMALL_CELL["ues"] | {MARKUP: {"count": 1, "dl": {"model": "full-buffer"}}}
        scenario = {"name": MARKUP, "duration": "300ms", "warmup": "0ms", "ues": groups}
        (folder / "cell.json").write_text(json.dumps(scenario))
        size = {"run": "scells.count=31", "network": "layout.sites=7"}[kind]
        netsim("run", folder / "cell.json", "--set", size, "--out", out)
    return out


@pytest.mark.parametrize("kind", ["run", "network", *STUDIES])
def test_a_report_stands_alone_and_is_readable(netsim, browser, tmp_path, kind):
    out = simulate(netsim, tmp_path, kind)
    written = netsim.json("report", out)["figures"]
    page = out / "report.html"
    for width in [1280, 360]:
        browser.open(page, width)
        figures = dict(browser.evaluate(FAULTS))
        assert [str(out / "figures" / name) for name in figures] == written != []
        assert {name: faults for name, faults in figures.items() if faults} == {}
        assert browser.evaluate("document.documentElement.scrollWidth") <= width
        assert browser.evaluate("document.querySelector('h1').textContent") == MARKUP
        assert browser.evaluate("document.querySelectorAll('script, img').length") == 0
        assert browser.complaints() == []
        assert [url for url in browser.requests() if not url.startswith("data:")] == [page.as_uri()]
    links = browser.evaluate("[...document.querySelectorAll('figure a')].map(a => a.getAttribute('href'))")
    assert len(links) == 2 * len(written)
    assert all((out / link).stat().st_size > 0 for link in links)


def test_the_browser_would_notice(browser, tmp_path):
    page = tmp_path / "bad.html"
    texts = '<text x="-9" y="20">first</text><text x="0" y="20">second</text>'
    svg = f'<svg data-netsim="bad" width="380">{texts}</svg>'
    page.write_text(f'<figure>{svg}</figure><img src="gone.png"><script>console.error(1)</script>')
    browser.open(page, 1280)
    faults = ["no data", "no unit", "clipped: first", "overlap: second, first"]
    assert browser.evaluate(FAULTS) == [["bad", faults]]
    assert (tmp_path / "gone.png").as_uri() in browser.requests()
    assert browser.complaints()


def read_off(path):
    """The values of a figure's round markers from the top down, by the ticks of its horizontal axis."""
    root = ET.parse(path).getroot()
    ticks = [
        (float(text.get("x")), float(text.text.replace("\N{MINUS SIGN}", "-")))
        for text in root.iterfind(".//{*}text[@text-anchor='middle']")
        if text.text[-1].isdigit() and "=" not in text.text
    ]
    scale = np.polynomial.Polynomial.fit(*zip(*ticks, strict=True), 1)
    markers = [scale(float(circle.get("cx"))) for circle in root.iterfind(".//{*}circle")]
    return markers, abs(scale(0.2) - scale(0))  # positions are rounded to a tenth of a pixel


def test_the_figures_show_the_runs_means(netsim, tmp_path):
    out = simulate(netsim, tmp_path, "three keys")
    only = ["--only", "ues.busy.count=2", "--only", "scheduler=rr"]
    netsim("report", out, "--metric", "dl_throughput_mbps", "--percent", *only)
    runs = pl.read_ipc(out / "summary.arrow").filter(pl.col("ues.busy.count") == 2, scheduler="rr")
    plain, lossy = (runs.filter(variant=name)["dl_throughput_mbps"].mean() for name in ["plain", MARKUP])
    for name, want in [("", [plain, lossy]), ("-difference", [100 * (lossy - plain) / plain])]:
        markers, tolerance = read_off(out / "figures" / f"dl_throughput_mbps{name}--2--rr.svg")
        assert markers == pytest.approx(want, abs=tolerance)
