"""Which layers of a vector file hold an input: those that the project names, or whose own names say so."""

from ....adapters.vectors import LayerChoice
from ....adapters.vectors.breakline_kinds import kind_named
from ....specs.project import LayerRole, Project
from ..paperwork.file_roles import roles_of_layer


def layer_choice(project: Project, role: LayerRole) -> LayerChoice:
    """Say how to choose the layers of one input: by the project's names, or else by their own."""

    def claim(name: str) -> int:
        roles = roles_of_layer(name)
        if role == "water":
            return int(roles == {"water"} or kind_named(name) in ("lake", "river", "sea", "water", "island"))
        return 2 if roles == {role} else int(role == "aoi" and roles == {"boundary"})

    return LayerChoice(role, project.layers.get(role, ()), claim, several=role == "water")
