import subprocess
import sys
import time

import pytest

from fatigue_dsl import load


def interrupt(model, after):
    finished = []

    def timed(scenario, *_):
        finished.append(scenario)
        if len(finished) == after:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        model.solve(workers=1, timed=timed)
    return finished


def solve(model, **options):
    ran = []
    return model.solve(workers=1, timed=lambda scenario, *_: ran.append(scenario), **options).to_json(), ran


def test_only_what_is_left_is_run_even_after_a_torn_line(inventory, cache_folder, caplog):
    model = load(inventory)
    whole, everything = solve(model)
    finished = interrupt(model, after=30)
    (journal,) = cache_folder.iterdir()
    journal.write_bytes(journal.read_bytes()[:-20])
    assert interrupt(model, after=1) == finished[-1:]
    assert solve(load(inventory)) == (whole, everything[30:])
    assert "Stopped. 30 of 41 analyses are kept" in caplog.text
    assert "Resumed an interrupted run: 30 of 41" in caplog.text
    assert list(cache_folder.iterdir()) == []


@pytest.mark.parametrize("options", [{"seed": 2}, {"solver": "form"}, {"resume": False}, {}], ids=str)
def test_nothing_is_taken_from_another_run(inventory, options):
    interrupt(load(inventory), after=3)
    if not options:
        (inventory.parent / "counts.csv").write_text("range [MPa],count\n50,2e6\n")
    assert len(solve(load(inventory), **options)[1]) == 41


def test_a_cache_that_cannot_be_written_costs_only_a_warning(inventory, monkeypatch, caplog):
    monkeypatch.setenv("FDSL_CACHE", str(inventory / "cache"))
    assert not load(inventory).solve(scenarios=["d/D1"]).failed
    assert caplog.text.count("could not resume") == 1


def test_a_killed_command_resumes(inventory, cache_folder):
    command = [sys.executable, "-m", "fatigue_dsl", "solve", inventory, "--workers", "1", "--json"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and not any(file.stat().st_size for file in cache_folder.iterdir()):
            time.sleep(0.002)
        process.kill()
    again = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "Resumed an interrupted run" in again.stderr
    assert again.stdout == load(inventory).solve().to_json()
