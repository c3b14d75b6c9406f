"""Programs for types, as ghc sees them."""

import random
import subprocess

import pytest
from support import needs, pigeons, rules

import frjlog

STRICT = ["-Werror=incomplete-patterns", "-Werror=incomplete-uni-patterns", "-Werror=unused-matches"]
STRICT += ["-Werror=unused-local-binds", "-Werror=unused-imports", "-Werror=name-shadowing"]


def program(text, **options):
    return frjlog.decide(text, rules("frj"), **options).render("haskell")


def random_type(chance, size):
    if not size:
        return chance.choice([*"aaabbbc", "()", "Void"])
    left = chance.randrange(size)
    a, b = random_type(chance, left), random_type(chance, size - 1 - left)
    shapes = [f"({a} -> {b})"] * 6 + [f"({a}, {b})", f"({b}, {a}, c)", f"(Maybe {a})", *[f"(Either {a} {b})"] * 3]
    return chance.choice(shapes)


def valid_types(count):
    """Some say the same thing twice, in other words, which takes conversions."""
    chance, found = random.Random(1), []
    while len(found) < count:
        a, b, c = (random_type(chance, chance.randint(0, 5)) for _ in range(3))
        other = a.replace("Maybe", "Either ()").replace("()", "(Void -> Void)")
        text = chance.choice([f"{a} -> {b} -> {c}"] * 4 + [f"{a} -> {other}", f"({other} -> {b}) -> {a} -> {b}"])
        result = frjlog.decide(f"f{len(found)} :: {text}", rules("frj"), strategy=chance.choice(["auto", "goal"]))
        found += [(text, result.render("haskell"))] * (result.verdict == "valid")
    return found


@needs("ghc")
@pytest.mark.parametrize("thrifty", [True, False])
def test_ghc_accepts_the_programs_for_300_random_types(tmp_path, monkeypatch, thrifty):
    if not thrifty:  # Then the program is read from the result's own proof, as for a large type.
        monkeypatch.setattr("frjlog.provers.thrifty._LARGEST", 0)
    found = valid_types(300)
    bodies = [text.partition("\nf")[2] for _, text in found]
    checks = [f"g{n} :: {text}\ng{n} = f{n}" for n, (text, _) in enumerate(found)]
    (tmp_path / "All.hs").write_text("module All where\nimport Data.Void\nf" + "\nf".join(bodies) + "\n".join(checks))
    others = [pigeons(3), "absurd :: Void -> a", "(.) :: (b -> c) -> (a -> b) -> a -> c", "'of' & Of & 'я' -> Of", "p"]
    for n, text in enumerate(others):
        (tmp_path / f"M{n}.hs").write_text(program(text).replace("module Program", f"module M{n}"), "utf-8")
    # A value that is written where it is used can land inside a case on its own subject. That is harmless.
    flags = [*STRICT, *["-Wno-overlapping-patterns"] * thrifty]
    ran = subprocess.run(["ghc", "-fno-code", *flags, *map(str, tmp_path.glob("*.hs"))], capture_output=True, text=True)
    assert (ran.returncode, ran.stderr[:2000]) == (0, "")


@needs("ghc")
@pytest.mark.parametrize(
    ("signature", "call", "value"),
    [
        ("mapLeft :: (a -> c) -> Either a b -> Either c b", "map (mapLeft succ) [Left 1, Right 5]", "[Left 2,Right 5]"),
        ("fmap :: (a -> b) -> Maybe a -> Maybe b", "map (Program.fmap succ) [Just 1, Nothing]", "[Just 2,Nothing]"),
        ("bind :: Maybe a -> (a -> Maybe b) -> Maybe b", "bind (Just 1) (Just . succ)", "Just 2"),
        ("both :: (Maybe a, Maybe b) -> Maybe (a, b)", "both (Just 1, Just 2)", "Just (1,2)"),
        ("lefts :: Either a b -> Maybe a", "map lefts [Left 1, Right 2]", "[Just 1,Nothing]"),
        ("maybe :: b -> (a -> b) -> Maybe a -> b", "map (Program.maybe 0 succ) [Just 1, Nothing]", "[2,0]"),
        ("curry :: ((a, b, c) -> d) -> c -> (a, b) -> d", "curry show 3 (1, 2)", '"(1,2,3)"'),
    ],
)
def test_programs_run(tmp_path, signature, call, value):
    (tmp_path / "Program.hs").write_text(program(signature))
    ran = subprocess.run(["ghc", "-e", call, "Program.hs"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert ran.stdout.strip() == value


def test_a_program_looks_like_a_persons():
    assert program("dist :: (a, Either b c) -> d -> Either (a, b) c").splitlines()[3:] == [
        "dist (x, Left y) _ = Left (x, y)",
        "dist (_, Right x) _ = Right x",
    ]


def test_a_program_threads_the_state_that_it_is_given():
    text = program("bind :: (s -> (a, s)) -> (a -> s -> (b, s)) -> s -> (b, s)")
    assert text.splitlines()[-1] == "bind f g x = let (y, z) = f x in g y z"


def test_no_case_asks_again_what_a_pattern_has_settled():
    text = program("f :: (b -> Void) -> (Either (Maybe b) (), c -> b, c) -> (Maybe a, (b, a, c)) -> b -> a")
    assert ("(Left " in text, "Right _ ->" in text) == (True, False)


def test_where_there_is_no_program_it_says_why(cli):
    out = cli("decide", "peirce :: ((a -> b) -> a) -> a", "--format", "haskell").out
    assert (out.startswith("-- No such program exists"), "--   └─ w1  a\n" in out) == (True, True)
    assert "the proof needs axioms" in program("p | ~p", logic="classical")
    assert "goal x = x" in cli("decide", "p -> p", "--strategy", "clauses", "--format", "haskell").out


def test_no_type_is_too_deep():
    text = program("f :: a -> " + "Either b (" * 3000 + "a" + ")" * 3000)
    assert text.count("Right") == 3000
