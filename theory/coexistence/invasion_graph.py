"""The invasion graph of Hofbauer and Schreiber, "Permanence via invasion graphs"."""

from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter

from theory.equilibria import RestSet
from theory.limits import MOST_GRAPH_NODES, TooLargeError
from theory.system import Support

Graph = dict[Support, tuple[Support, ...]]


def graph_of_invasions(rests: Sequence[RestSet]) -> Graph:
    """S leads to T when all that T gains can invade S, and all that it loses declines at T."""
    isolated = [rest for rest in rests if rest.dimension == 0]
    if len(isolated) > MOST_GRAPH_NODES:
        raise TooLargeError(f"the invasion graph would have {len(isolated)} nodes, and the limit is {MOST_GRAPH_NODES}")
    masks = [(bits(rest.support), bits(rest.invaders), bits(rest.invaders + rest.tied)) for rest in isolated]
    return {
        source.support: tuple(
            target.support
            for target, (arrivals, _, holding_on) in zip(isolated, masks, strict=True)
            if not arrivals & ~(members | invaders) and not members & holding_on and target is not source
        )
        for source, (members, invaders, _) in zip(isolated, masks, strict=True)
    }


def is_acyclic(graph: Graph) -> bool:
    try:
        TopologicalSorter(graph).prepare()
    except CycleError:
        return False
    return True


def bits(species: Iterable[int]) -> int:
    return sum(1 << i for i in species)
