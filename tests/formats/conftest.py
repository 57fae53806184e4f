import re
import warnings

import openpyxl
import pytest

import verifier


@pytest.fixture
def read(tmp_path):
    """Load text or bytes from a file with this extension. A note that the test does not expect fails it."""

    def read(content, extension="csv", note=None, **choices):
        path = tmp_path / f"input.{extension}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", verifier.Note)
            instance = verifier.load(path, **choices)
        notes = [str(warning.message) for warning in caught if warning.category is verifier.Note]
        assert [note in text for text in notes] == [True] if note else not notes, notes
        return instance

    return read


@pytest.fixture
def refusal(read):
    """The one line with which the content is refused."""

    def refusal(content, extension="csv", **choices):
        with pytest.raises(verifier.InputError) as caught:
            read(content, extension, **choices)
        message = str(caught.value)
        assert "\n" not in message
        return message

    return refusal


@pytest.fixture
def opened(tmp_path):
    """Load a path, text or rows, the last as a workbook. Gives the instance and all its notes as one text."""

    def opened(content, **choices):
        path = content
        if isinstance(content, str):
            (path := tmp_path / "input.csv").write_text(content, "utf-8")
        elif isinstance(content, list):
            book = openpyxl.Workbook()
            for row in content:
                book.active.append(
                    [int(cell) if re.fullmatch("0|[1-9][0-9]*", cell) else cell or None for cell in row]
                )
            book.save(path := tmp_path / "input.xlsx")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", verifier.Note)
            instance = verifier.load(path, **choices)
        return instance, "\n".join(str(warning.message) for warning in caught)

    return opened


@pytest.fixture
def ballots():
    """Each voter's ranking, a letter an option, without a last tier of several: `["abc", "b"]`."""

    def ballots(instance):
        return [
            "".join(
                tier[0][0].lower() if len(tier) == 1 else f"({''.join(o[0].lower() for o in tier)})"
                for tier in tiers
            )
            for agent in instance.agents
            for tiers in [agent.tiers[:-1] if len(agent.tiers[-1]) > 1 else agent.tiers] * agent.count
        ]

    return ballots
