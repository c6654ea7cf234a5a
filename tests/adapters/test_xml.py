import pytest

from lidarcheck.adapters.xml import local_name, read_xml
from lidarcheck.specs.errors import InputError


@pytest.mark.parametrize(
    ("declared", "saved", "text"),
    [
        ("UTF-8", "utf-8-sig", "Québec"),
        ("UTF-8", "utf-16", "Québec"),
        ("UTF-8", "cp1252", "Québec"),
        ("ISO-8859-1", "utf-8", "Québec"),
        ("ISO-8859-2", "iso-8859-2", "Łódź"),
    ],
)
def test_text_survives_whatever_the_declaration_says(tmp_path, declared, saved, text):
    path = tmp_path / "a.xml"
    path.write_bytes(f'<?xml version="1.0" encoding="{declared}"?><a xmlns="urn:a">{text}</a>'.encode(saved))
    root = read_xml(path)
    assert (local_name(root), root.text) == ("a", text)


def test_an_outside_dtd_is_named_but_not_read(tmp_path):
    (tmp_path / "a.dtd").write_text('<!ATTLIST a read CDATA "yes">')
    (tmp_path / "a.xml").write_text(f'<!DOCTYPE a SYSTEM "{(tmp_path / "a.dtd").as_uri()}"><a/>')
    assert read_xml(tmp_path / "a.xml").attrib == {}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "XML entities"),
        ("<a><b></a>", "not valid XML"),
        (f"<a>{'b' * 200}</a>", "the limit"),
    ],
)
def test_unsafe_or_broken_xml_is_refused_by_name(tmp_path, text, cause):
    (tmp_path / "a.xml").write_text(text)
    with pytest.raises(InputError, match=f"a.xml.*{cause}"):
        read_xml(tmp_path / "a.xml", limit=100)
