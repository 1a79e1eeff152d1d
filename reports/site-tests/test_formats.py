"""Reads the reports with other people's parsers, and holds them to the records that they were drawn from.

BUILT names the folder that `.ci/site` prepares.
"""

import json
import os
import unittest
from collections import Counter
from pathlib import Path
from unittest.mock import patch
from xml.etree import ElementTree

from junitparser import Error, Failure, JUnitXml
from markdown_it import MarkdownIt
from rdflib import DCTERMS, RDF, Graph, Namespace

from hostile import ATTACK

BUILT = Path(os.environ["BUILT"])
EARL = Namespace("http://www.w3.org/ns/earl#")
NOT_FAILURES = {
    "passed": "passed",
    "open": "cantTell",
    "skipped": "untested",
    "not-run": "untested",
    "unclaimed": "inapplicable",
    "erratum": "inapplicable",
}


def outcomes(site: str) -> list[tuple[str, str]]:
    """The level and outcome of every check in a site's records."""
    records = [json.loads(path.read_bytes()) for path in (BUILT / f"{site}-runs").glob("*.json")]
    cases = [case for record in records for spec in record["specs"] for case in spec.get("cases", [])]
    return [
        (case.get("level", "must"), check if isinstance(check, str) else check["outcome"])
        for case in cases
        for check in case["checks"].values()
    ]


def earl(site: str) -> Graph:
    with patch("socket.socket", side_effect=AssertionError("reading EARL used the network")):
        return Graph().parse(data=(BUILT / site / "earl.jsonld").read_bytes(), format="json-ld")


class Formats(unittest.TestCase):
    def test_junit_has_every_check_and_every_must_failure(self) -> None:
        for site in ["real", "hostile"]:
            with self.subTest(site):
                report = JUnitXml.fromfile(str(BUILT / site / "junit.xml"))
                tests = [test for suite in report if not suite.name.endswith("differential") for test in suite]
                failed = [test for test in tests if any(isinstance(end, Failure | Error) for end in test.result)]
                checks = outcomes(site)
                failures = [outcome for level, outcome in checks if level == "must" and outcome not in NOT_FAILURES]
                self.assertGreater(len(failures), 0)
                self.assertEqual((len(tests), len(failed)), (len(checks), len(failures)))
                self.assertEqual(len({(test.classname, test.name) for test in tests}), len(tests))
                self.assertTrue(all("rerun: wirecheck test" in (test.result[0].text or "") for test in failed))
                self.assertTrue(all(test.classname.count(".") == 1 and test.time is not None for test in tests))
                self.assertEqual(report.tests, sum(len(list(suite)) for suite in report))

    def test_earl_has_an_assertion_for_every_check(self) -> None:
        for site in ["small", "hostile"]:
            with self.subTest(site):
                graph = earl(site)
                found: Counter[str] = Counter()
                for assertion in graph.subjects(RDF.type, EARL.Assertion):
                    for link, kind in [(EARL.subject, EARL.TestSubject), (EARL.assertedBy, EARL.Assertor)]:
                        self.assertIn(kind, set(graph.objects(assertion, link / RDF.type)))
                    if EARL.TestCase in graph.objects(assertion, EARL.test / RDF.type):
                        found.update(map(str, graph.objects(assertion, EARL.result / EARL.outcome)))
                expected = [str(EARL[NOT_FAILURES.get(outcome, "failed")]) for _, outcome in outcomes(site)]
                self.assertGreater(len(expected), 0)
                self.assertEqual(found, Counter(expected))

    def test_earl_keeps_a_hostile_name_as_a_literal(self) -> None:
        graph = earl("hostile")
        (subject,) = graph.subjects(RDF.type, EARL.TestSubject)
        self.assertRegex(str(subject), r"^urn:wirecheck:[\w%:./@-]+$")
        self.assertEqual(str(graph.value(subject, DCTERMS.title)), ATTACK + "toylib")

    def test_hostile_markdown_has_no_markup_but_ours(self) -> None:
        parser = MarkdownIt("commonmark").enable("table")
        (questions,) = (BUILT / "hostile" / "questions").glob("*.md")
        for name, headings in [("summary.md", 4), ("matrix.md", 1), (str(questions), 2)]:
            blocks = parser.parse((BUILT / "hostile" / name).read_text(encoding="utf-8"))
            inlines = [token for block in blocks for token in block.children or []]
            self.assertEqual(sum(block.type == "heading_open" for block in blocks), headings)
            self.assertNotIn("html_block", {block.type for block in blocks})
            self.assertFalse({"html_inline", "link_open", "image"} & {token.type for token in inlines})
            holding = {
                token.type for token in inlines if any(bit in token.content for bit in ["evil", "x.invalid", "@who"])
            }
            self.assertEqual(holding, {"code_inline"})

    def test_badges_are_plain_images_that_agree_with_their_json(self) -> None:
        images = list(BUILT.glob("*/badges/*/*.svg"))
        self.assertGreater(len(images), 2)
        for path in images:
            root = ElementTree.parse(path).getroot()
            tags = {element.tag.removeprefix("{http://www.w3.org/2000/svg}") for element in root.iter()}
            self.assertEqual(tags, {"svg", "title", "clipPath", "rect", "g", "text"})
            shields = json.loads(path.with_suffix(".json").read_bytes())
            self.assertEqual(shields["schemaVersion"], 1)
            self.assertEqual([text.text for text in root.findall(".//{*}text")], [shields["label"], shields["message"]])
