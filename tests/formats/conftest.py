import warnings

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
