import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from frjlog.runtime import slices

VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(max_size=9),
    lambda parts: st.lists(parts) | st.dictionaries(st.text(max_size=3), parts),
)


def outcome(load, text):
    try:
        return load(text)
    except json.JSONDecodeError:
        return "refused"


@given(VALUES, st.integers(0, 99), st.sampled_from(["", ",", "]", "}", '"', " ", ":"]))
def test_slices_read_what_json_reads(value, place, stray):
    text = json.dumps([value], indent=place % 2 or None)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(slices, "_WINDOW", 8)
        for each in (text, text[:place] + stray + text[place + 1 :]):
            assert outcome(lambda t: slices.loads(t, dict), each) == outcome(json.loads, each)
