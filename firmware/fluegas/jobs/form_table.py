"""Finds a calculator's form by its name."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Literal, Protocol

    from fluegas.calc.settings import Settings
    from fluegas.calc.terms import Term
    from fluegas.jobs.worksheet import Worksheet

    FormName = Literal[
        "gasrate",
        "combustion",
        "mass",
        "stackflow",
        "fuelfactor",
        "so2",
        "noxref",
        "vapour",
        "velocity",
        "traverse",
        "pitot",
        "points",
        "gasfuel",
        "massfuel",
        "tablefuel",
        "pipework",
    ]

    class Form(Protocol):
        """A module of `jobs.forms`."""

        TITLE: str
        TOPIC: str  # the calculator that solves it

        def lay_out(self, sheet: Worksheet) -> None:
            """Ask, in order, for the inputs that apply to the choices made."""


def find(name: "FormName") -> "Form":
    """Only the one that is wanted takes heap."""
    form: "Form"
    if name == "gasrate":
        from fluegas.jobs.forms import gasrate as form
    elif name == "combustion":
        from fluegas.jobs.forms import combustion as form
    elif name == "mass":
        from fluegas.jobs.forms import mass as form
    elif name == "stackflow":
        from fluegas.jobs.forms import stackflow as form
    elif name == "fuelfactor":
        from fluegas.jobs.forms import fuelfactor as form
    elif name == "so2":
        from fluegas.jobs.forms import so2 as form
    elif name == "noxref":
        from fluegas.jobs.forms import noxref as form
    elif name == "vapour":
        from fluegas.jobs.forms import vapour as form
    elif name == "velocity":
        from fluegas.jobs.forms import velocity as form
    elif name == "traverse":
        from fluegas.jobs.forms import traverse as form
    elif name == "pitot":
        from fluegas.jobs.forms import pitot as form
    elif name == "points":
        from fluegas.jobs.forms import points as form
    elif name == "gasfuel":
        from fluegas.jobs.forms import gasfuel as form
    elif name == "massfuel":
        from fluegas.jobs.forms import massfuel as form
    elif name == "tablefuel":
        from fluegas.jobs.forms import tablefuel as form
    elif name == "pipework":
        from fluegas.jobs.forms import pipework as form
    else:
        raise ValueError("no form is called '%s'" % name)
    return form


def input_names(form: "Form") -> list[str]:
    """Those that its calculator takes."""
    from fluegas.calc import topics

    return [field.name for field in topics.find(form.TOPIC).inputs]


def describe(
    name: "FormName", settings: "Settings"
) -> "tuple[str, str, Callable[[Worksheet], None], list[Term]]":
    """For scripts: a form's title, topic and layout, and the inputs that its calculator takes."""
    from fluegas.calc import topics

    form = find(name)
    return form.TITLE, form.TOPIC, form.lay_out, topics.find(form.TOPIC, settings).inputs
