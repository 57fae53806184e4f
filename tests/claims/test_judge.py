from dataclasses import replace

import pytest

import verifier
from tests.claims.samples import claim_of, my_claims, result
from verifier import Domain, InputError, Instance, Undecided, Witness, control

SAMPLE = result("unrefuted", "random")


def run(*items, **declarations):
    return verifier.run(claim_of(*items, **declarations), jobs=1)


@pytest.mark.parametrize(
    ("checks", "verdict", "exit_code"),
    [
        ([result()], "verified", 0),
        ([result(), SAMPLE], "verified", 0),
        ([SAMPLE], "unrefuted", 1),
        ([result(), result("refuted", "random")], "refuted", 1),
        ([result(), result("undecided")], "undecided", 3),
        ([result(), result("undecided", "random")], "undecided", 3),
        ([result("undecided"), result("refuted")], "refuted", 1),
    ],
)
def test_verdict_follows_from_the_checks(checks, verdict, exit_code):
    report = run(*checks)
    assert (report.claims[0]["verdict"], report.exit_code, report.ok) == (verdict, exit_code, exit_code == 0)


def test_a_refutation_can_be_expected():
    assert run(result("refuted"), expected="refuted").ok
    assert run(result(), expected="refuted").exit_code == 1


@pytest.mark.parametrize(
    ("verdict", "exit_code"), [("refuted", 0), ("verified", 1), ("unrefuted", 1), ("undecided", 3)]
)
def test_a_control_must_be_refuted(verdict, exit_code):
    report = run(result(), control("a near miss", result(verdict)))
    (record,) = report.claims
    assert (report.exit_code, record["verdict"], len(record["checks"])) == (exit_code, "verified", 1)
    assert [(c["role"], c["description"]) for c in record["controls"]] == [("control", "a near miss")]
    assert ("a near miss" in str(report)) == (exit_code != 0)


def test_each_result_of_a_control_must_be_refuted():
    assert run(result(), control("two", verifier.Results([result("refuted"), result()]))).exit_code == 1


def test_a_limit_inside_a_claim_leaves_it_undecided():
    @verifier.claim("limited", statement="A statement.")
    def limited(effort):
        yield result()
        raise Undecided("too many states")

    (record,) = verifier.run(limited).claims
    assert (record["verdict"], record["reason"], len(record["checks"])) == ("undecided", "too many states", 1)


@pytest.mark.parametrize(
    ("items", "message"),
    [
        ([], "yields no check"),
        ([control("c", result("refuted"))], "yields no check"),
        ([True], "yields bool"),
    ],
)
def test_a_claim_must_yield_results(items, message):
    with pytest.raises(InputError, match=message):
        run(*items)


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("raise SystemExit(0)", "SystemExit"),
        ("verifier.exact('x')", "'x' is not"),
    ],
)
def test_a_claim_that_raises_is_placed(tmp_path, statement, message, jobs):
    text = f"import verifier\n@verifier.claim('bad', statement='S.')\ndef bad(_):\n {statement}\n yield"
    with pytest.raises(InputError, match=rf"claim 'bad' \(.*my_claims.py, line 4\): {message}"):
        verifier.run([claim_of(result()), my_claims(tmp_path, text)], jobs=jobs)


@pytest.mark.parametrize(
    ("declarations", "message"),
    [
        ({"id": "../up"}, "lower-case letters"),
        ({"expected": "verifed"}, "did you mean 'verified'"),
        ({"statement": " "}, "needs a statement"),
        ({"reference": 8}, "must be text"),
    ],
)
def test_bad_declarations(declarations, message):
    with pytest.raises(InputError, match=message):
        claim_of(**declarations)


def test_own_cases_stop_at_the_first_witness():
    def check(number):
        return Witness(Instance.of("ab", 0)) if number == 3 else None

    found = verifier.for_all_cases("not-three", check, range(9), domain=Domain("numbers"))
    assert (found.verdict, found.cases, found.witness.axiom) == ("refuted", 4, "not-three")
    assert verifier.for_all_cases("x", check, range(3), domain=Domain("numbers")).verdict == "verified"
    assert (
        verifier.for_all_cases("x", check, range(3), domain=Domain("some", samples=3)).verdict == "unrefuted"
    )
    with pytest.raises(InputError, match="empty"):
        verifier.for_all_cases("x", check, [], domain=Domain("nothing"))
    with pytest.raises(InputError, match="returned bool"):
        verifier.for_all_cases("x", lambda _: False, [1], domain=Domain("one"))


def test_pieces_give_their_weakest_verdict():
    def verdict(*verdicts):
        return verifier.all_of(map(result, verdicts), domain=Domain("all")).verdict

    assert verdict("verified", "verified") == "verified"
    assert verdict("verified", "undecided", "verified") == "undecided"
    assert verdict("undecided", "refuted") == "refuted"
    with pytest.raises(InputError, match="empty"):
        verdict()
    with pytest.raises(InputError, match="one method"):
        verifier.all_of([result(), SAMPLE], domain=Domain("all"))


@pytest.mark.parametrize(
    ("item", "message"),
    [
        (result("verifed"), "did you mean 'verified'"),
        (result(method="guess"), "method"),
        (result(method="random"), "not verified"),
        (result(samples=5), "not verified"),
        (replace(result(), domain="all"), "verifier.Domain"),
        (replace(result(), witness=Witness(Instance.of("ab", 0))), "cannot be verified"),
        (replace(result(), data={"x": {1}}), "not JSON serializable"),
        (replace(result("refuted"), witness="see above"), "AttributeError"),
        ([result()], "use yield from"),
    ],
)
def test_results_made_by_hand_are_checked(item, message):
    with pytest.raises(InputError, match=f"claim 'sample'.*{message}"):
        run(item)


def test_a_returned_refutation_is_heard_and_prints_stay_off_standard_output(capsys):
    @verifier.claim("returns", statement="S.")
    def returns(effort):
        print("working")
        yield result()
        return result("refuted")

    assert verifier.run(returns).claims[0]["verdict"] == "refuted"
    assert capsys.readouterr().out == ""


def test_a_claim_without_its_argument():
    with pytest.raises(InputError, match="one argument, the effort"):
        verifier.run(verifier.claim("bare", statement="S.")(lambda: [result()]))


def test_hunts_can_be_pieces():
    hunts = [verifier.hunt("uniform", "efficient", agents=n, quantiles="2/3") for n in (1, 2)]
    assert verifier.all_of(hunts, domain=Domain("both")).cases == 6 + 36
