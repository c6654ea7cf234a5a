import pytest

from docs.generate import pages


@pytest.mark.parametrize(("path", "text"), [pytest.param(*page, id=page[0].name) for page in pages().items()])
def test_the_page_follows_the_catalogue_and_the_rule_sets(path, text):
    assert path.read_text(encoding="utf-8") == text, "Run: python docs/generate.py"
