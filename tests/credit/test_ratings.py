import pytest

from xlspread.credit import parse_rating
from xlspread.errors import InputError

SP = "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C"
MOODYS = "Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C"


def test_the_agencies_scales_line_up():
    assert list(map(parse_rating, MOODYS.split())) == SP.split()
    assert list(map(parse_rating, SP.lower().split())) == SP.split()


@pytest.mark.parametrize(
    ("text", "rating"),
    [
        ("RD", "D"),
        ("BBB+ *-", "BBB+"),
        ("Baa1 /*+", "BBB+"),
        ("(P)A2", "A"),
        ("AA+u", "AA+"),
        ("BBB\N{MINUS SIGN}", "BBB-"),
        ("Aa1/AA-", "AA-"),
        ("NR/A3", "A-"),
        ("WD", "NR"),
        ("", "NR"),
    ],
)
def test_decorated_and_split_ratings(text, rating):
    assert parse_rating(text) == rating


@pytest.mark.parametrize("text", ["AAA+", "Baa4", "A-1+", "good"])
def test_anything_else_is_refused(text):
    with pytest.raises(InputError, match="not in S&P, Fitch or Moody's notation"):
        parse_rating(text)
