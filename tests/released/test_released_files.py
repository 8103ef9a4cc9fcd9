"""Files that a release wrote. They are never written again: later releases must open them as they are."""

import json
from pathlib import Path

import pytest

from fatigue_dsl import Results, compare, load

STORED = sorted(Path(__file__).parent.glob("*.json"))


def leaves(value, path=()):
    if not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {place: leaf for key, item in items for place, leaf in leaves(item, (*path, key)).items()}


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_stored_results_open_whole(path):
    stored = path.read_text(encoding="utf-8")
    again = Results.model_validate_json(stored).to_json()
    assert leaves(json.loads(stored)).items() <= leaves(json.loads(again)).items()


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_stored_model_still_gives_its_results(path):
    stored = Results.model_validate_json(path.read_text(encoding="utf-8"))
    changes = compare(stored, load(path.with_suffix(".yaml")).solve()).results
    assert [change for change in changes if change.judgement == "moved" and not change.is_detail] == []
