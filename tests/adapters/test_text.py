import pytest

from lidarcheck.adapters.text import parse_number, read_text
from lidarcheck.specs.errors import InputError

WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [("", "cp1252"), *((mark, name) for mark in ("", "\ufeff") for name in ["utf-8", *WIDE])],
)
def test_every_encoding_and_line_end_gives_the_same_text(tmp_path, mark, encoding, ending):
    (path := tmp_path / "a.txt").write_bytes(f"{mark}Forêt – 1{ending}b{ending}".encode(encoding))
    assert read_text(path) == "Forêt – 1\nb\n"


def test_a_stated_encoding_is_used_unless_the_file_has_a_mark(tmp_path):
    (path := tmp_path / "a.txt").write_bytes("Forêt\x1a".encode("cp850"))
    assert read_text(path, "cp850") == "Forêt"
    path.write_bytes("Forêt".encode("utf-16"))
    assert read_text(path, "cp850") == "Forêt"


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (b"LASF\0\0\x01\x02 and so on", {}, "binary"),
        (b"\xff\xfea", {}, "not utf-16"),
        (b"\xe9", {"encoding": "utf-8"}, "not utf-8"),
        (b"a", {"encoding": "klingon"}, "not an encoding"),
        (b"a", {"encoding": "zlib"}, "not an encoding"),
        (b"abc", {"limit": 2}, "larger than"),
    ],
)
def test_what_is_not_text_is_refused_by_name(tmp_path, data, options, cause):
    (path := tmp_path / "a.txt").write_bytes(data)
    with pytest.raises(InputError, match=rf"a\.txt.*{cause}"):
        read_text(path, **options)


def test_a_folder_and_a_missing_file_are_told_apart(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path)
    with pytest.raises(InputError, match="does not exist"):
        read_text(tmp_path / "gone.csv")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (" 1.234 ", 1.234),
        ("0,123", 0.123),
        ("−3,5", -3.5),
        ("1\u202f234,5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1'234.5", 1234.5),
        ("12,34,567.8", 1234567.8),
        ("\uff11\uff0e\uff15", 1.5),
        ("5.45E+06", 5450000),
    ],
)
def test_numbers_are_read_as_people_write_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text", ["1,234", "nan", "inf", "1e999", "", "-", ".", "1_000", "1,2,3", "12 5", "1.2.3"]
)
def test_what_is_not_one_finite_number_is_none(text):
    assert parse_number(text) is None
