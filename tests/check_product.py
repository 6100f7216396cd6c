"""Opens a report in a real browser, holds jobs and results to their schemas, and runs the commands of the docs.

Usage: check_product.py PANEWRIGHT
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
import unittest
from pathlib import Path

import jsonschema
import pypdf

ROOT = Path(__file__).resolve().parent.parent
BINARY = Path(sys.argv.pop(1)).resolve()
# The report forbids scripts, so this runs in a page that frames it.
PROBE = """<iframe src="report.html" width="760" onload="
  const page = this.contentDocument;
  document.title = JSON.stringify({
    title: page.querySelector('h1').textContent, verdict: page.querySelector('#verdict strong').textContent,
    pictures: [...page.querySelectorAll('svg')].map(svg => svg.getBoundingClientRect().width),
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    active: page.querySelectorAll('script, link, img').length })"></iframe>"""


class Product(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def panewright(self, *arguments):
        return subprocess.run([BINARY, *arguments], cwd=self.folder, check=True, capture_output=True, text=True).stdout

    def browser(self, *arguments):
        quiet = ["gpu", "quic", "background-networking", "component-update", "sync"]
        flags = ["--headless", "--no-first-run", f"--user-data-dir={self.folder / 'profile'}"]
        flags += [f"--disable-{name}" for name in quiet] + ["--allow-file-access-from-files"]
        flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        command = [shutil.which("chromium") or "chromium-browser", *flags, *arguments]
        return subprocess.run(command, check=True, capture_output=True, text=True, timeout=180).stdout

    def test_the_report_shows_and_prints_on_a4_and_letter(self):
        job = (ROOT / "examples/tower-lite.toml").read_text().replace("Cab lite, north", "<b>Cab</b> & co")
        (self.folder / "job.toml").write_text(job)
        self.panewright("size", "job.toml", "--report", "report.html")
        (self.folder / "probe.html").write_text(PROBE)
        title = re.search("<title>(.*)</title>", self.browser("--dump-dom", (self.folder / "probe.html").as_uri()))[1]
        seen = json.loads(title.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&"))
        self.assertEqual((seen["title"], seen["verdict"]), ("<b>Cab</b> & co", "PASSES"))
        self.assertEqual((len(seen["pictures"]), seen["overflow"], seen["active"]), (5, 0, 0))
        self.assertGreater(min(seen["pictures"]), 250)
        html = (self.folder / "report.html").read_text()
        for paper, width in (("A4", 595), ("Letter", 612)):
            (self.folder / "paper.html").write_text(html.replace("@page {", f"@page {{ size: {paper};"))
            self.browser(f"--print-to-pdf={self.folder / 'out.pdf'}", (self.folder / "paper.html").as_uri())
            pages = pypdf.PdfReader(self.folder / "out.pdf").pages
            self.assertAlmostEqual(float(pages[0].mediabox.width), width, delta=2)
            self.assertTrue("PASSES" in pages[0].extract_text() and len(pages) <= 6)
            self.assertEqual(sum(len(page.images) for page in pages), 3)

    def test_jobs_and_results_fit_their_schemas(self):
        job, result = (json.loads(self.panewright("schema", name)) for name in ("job", "result"))
        for path in [*ROOT.glob("examples/*.toml"), *ROOT.glob("validation/jobs/*.toml")]:
            jsonschema.validate(tomllib.loads(path.read_text()), job)
        with self.assertRaises(jsonschema.ValidationError):
            jsonschema.validate({"pane": {"rectangel": {}}, "layers": []}, job)
        for command, name in (("solve", "triple-unit"), ("size", "hong-kong")):
            jsonschema.validate(json.loads(self.panewright(command, ROOT / f"examples/{name}.toml", "--json")), result)

    def test_every_panewright_command_in_the_docs_runs(self):
        for name in ("examples", "meshes"):
            shutil.copytree(ROOT / name, self.folder / name)
        environment = {**os.environ, "PATH": f"{BINARY.parent}{os.pathsep}{os.environ['PATH']}"}
        pages = [path.read_text() for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]]
        blocks = [block for page in pages for block in re.findall("```sh\n(.*?)```", page, re.DOTALL)]
        commands = [line for block in blocks for line in block.splitlines() if line.startswith("panewright")]
        self.assertGreater(len(commands), 12)
        for command in commands:
            done = subprocess.run(
                ["bash", "-c", command], cwd=self.folder, env=environment, capture_output=True, check=False
            )
            self.assertIn(done.returncode, (0, 1) if "--standard all" in command else (0,), (command, done.stderr))


if __name__ == "__main__":
    unittest.main()
