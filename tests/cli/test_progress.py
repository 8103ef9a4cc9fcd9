import time

from fatigue_dsl.cli import progress


def test_a_long_run_says_where_it_is_when_standard_error_is_a_file(capsys, monkeypatch):
    monkeypatch.setattr(progress, "LINE_EVERY", 0.01)
    told = ""
    with progress.progress_bar() as note:
        note("base: life", 0, 0)
        for _ in range(1000):
            if "now at" in (told := told + capsys.readouterr().err):
                break
            time.sleep(0.01)
    assert told.startswith("Still solving after") and "now at base: life." in told
