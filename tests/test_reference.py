"""docs/reference.md is what the source says, and the manual's links lead somewhere."""

import re
import runpy

import pytest
from drives import ROOT

import safemerge

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture(scope="module")
def generated():
    return runpy.run_path(str(ROOT / "docs/scripts/reference.py"))["page"]()


def test_the_reference_is_current(generated):
    current = (ROOT / "docs/reference.md").read_text("utf-8") == generated
    assert current, "run: python docs/scripts/reference.py"


def test_it_explains_every_name_and_every_flag_that_help_shows(cli, generated):
    sections = dict(re.findall(r"^### `(.+?)`\n(.*?)(?=^#|\Z)", generated, re.MULTILINE | re.DOTALL))
    assert all(sections[name].strip() for name in safemerge.__all__)
    for command in ["", *re.findall(r"^    (\w+) ", cli("--help").out, re.MULTILINE)]:
        usage = cli(*command.split(), "--help").out.split("\n\n")[0]
        listed = re.findall(r"`(--[\w-]+)", sections[f"safemerge {command}".strip()])
        assert set(re.findall(r"--[\w-]+", usage)) <= set(listed), command
    assert re.findall(r"^\| (`.+`) \|  \|$", generated, re.MULTILINE) == []


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_its_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"
