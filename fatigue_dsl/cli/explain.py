"""`fdsl explain`."""

from pathlib import Path
from typing import Annotated

import typer

from fatigue_dsl.cli.exits import refusing_invalid_input
from fatigue_dsl.cli.options import AsJson, Settings, overrides_of


def explain(
    model: Annotated[Path, typer.Argument(help="The model file.")],
    scenario: Annotated[str, typer.Option(help="The scenario to explain.")] = "base",
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Show the inputs as they were understood, without solving."""
    from fatigue_dsl.api import load
    from fatigue_dsl.output.run_summary import show_explanation
    from fatigue_dsl.output.terminal import Terminal

    with refusing_invalid_input():
        loaded = load(model, overrides=overrides_of(settings))
        explanation = loaded.explain(scenario)
    print(explanation.to_json(), end="") if as_json else show_explanation(Terminal(), explanation, loaded.warnings)
