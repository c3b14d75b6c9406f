"""Files as people save them."""

import pytest
from support import FRJ, rules

import frjlog

SAVED = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian without a mark": lambda text: text.encode("utf-16-be"),
    "utf-16 little-endian without a mark": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n\n" + text.replace("\n", " \n\n")).encode(),
}
BLANKS = SAVED | {"no-break spaces": lambda text: text.replace(" ", "\xa0").encode()}


@pytest.mark.parametrize("save", BLANKS.values(), ids=BLANKS)
def test_formulas_and_rules(save, tmp_path):
    path = tmp_path / "a file.txt"
    for text in ("% note\n¬p →\n q\n", "% note\nfof(a, axiom, ~p).\nfof(b, conjecture, q).\n"):
        path.write_bytes(save(text))
        assert frjlog.parse(path) == frjlog.parse("~p -> q")
    path.write_bytes(save(FRJ))
    assert str(frjlog.load_rules(path)) == str(rules("frj"))


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_results_and_lists(save, tmp_path, cli):
    path = tmp_path / "a file.txt"
    path.write_bytes(save(frjlog.decide("α | ~α").render("json")))
    assert frjlog.verify(path).formula == frjlog.parse("α | ~α")
    path.write_bytes(save("p → p\n# comment\n¬p\n"))
    assert [line.split()[0] for line in cli("batch", path).out.splitlines()[:2]] == ["valid", "invalid"]


def test_windows_1252_is_read_where_code_pages_agree(tmp_path):
    path = tmp_path / "f.txt"
    path.write_bytes("% Gödel\n¬p\xa0–> p’".encode("cp1252"))
    assert frjlog.parse(path) == frjlog.parse("~p -> p'")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("p\n& ¬q".encode("cp437"), r"f.txt:2:3: error: the byte 0xaa is not UTF-8"),
        ("p\n& ¬q".encode("mac-roman"), r"f.txt:2:3: error: the byte 0xc2 is not UTF-8"),
        ("¬p\n∧ q".encode() + b"\xff", r"f.txt:2:6: error: the byte 0xff"),
        ("p → q".encode("cp1252", "replace"), "saved in an encoding without it"),
        (b"\xff\xfep\0 ", "not valid UTF-16"),
        (bytes(100), "not a text file"),
    ],
)
def test_doubtful_files_are_refused(data, message, tmp_path):
    (tmp_path / "f.txt").write_bytes(data)
    with pytest.raises(frjlog.InputError, match=message):
        frjlog.parse(tmp_path / "f.txt")


def test_letters_of_windows_1252_are_read_with_a_warning(cli, tmp_path):
    (tmp_path / "f.txt").write_bytes("% été\r\n¬café | café".encode("cp1252"))
    code, out, err = cli("decide", "-f", "f.txt")
    assert (code, out.splitlines()[0]) == (0, "invalid: ¬café ∨ café")
    assert err == "f.txt:2: warning: the file is not UTF-8; it was read as Windows-1252, which gives the letter é\n"
    (tmp_path / "f.txt").write_bytes("p\nü\n".encode("cp1252"))
    assert cli("batch", "f.txt").err.splitlines() == [err.strip().replace("é", "ü")]
    (tmp_path / "g.p").write_text("include('f.ax').")
    (tmp_path / "f.ax").write_bytes("fof(a, axiom, 'é').".encode("cp1252"))
    assert "f.ax:1: warning" in cli("decide", "-f", "g.p").err
