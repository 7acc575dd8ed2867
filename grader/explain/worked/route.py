"""The order of the working: each step just before its first use, and each pipe's routine steps gathered up."""

from collections.abc import Iterator

from grader.engine.derivation import Derivation
from grader.engine.keys import split_key
from grader.engine.memo import kept
from grader.engine.plan import Block, Step, inputs_of
from grader.engine.relation import LAW_ERROR
from grader.explain.worked.energy_steps import is_energy, write_energy
from grader.explain.worked.page import Page
from grader.explain.worked.pipe_tables import is_routine, write_routine
from grader.explain.worked.steps import write_step
from grader.explain.worked.together import Together
from grader.model.formulas import keys_in


def work_out(page: Page, keys: list[str]) -> None:
    waiting: list[Step] = []
    for block in _blocks_for(page, keys):
        if isinstance(block, Step) and is_routine(page, block):
            waiting.append(block)
            continue
        if waiting and (_asks_for_itself(page, block) or _waits_for(page, block, waiting)):
            write_routine(page, waiting)
            waiting = []
        if block in page.begun:
            continue
        write_block(page, block)
        if not isinstance(block, Step):
            page.need(*keys)  # its keys now have steps of their own
            return
    write_routine(page, waiting)
    for key in keys:
        if key not in page.figures:
            _write_as_found(page, key)


def write_block(page: Page, block: Block) -> None:
    if block not in page.begun:
        page.begun.add(block)
        if isinstance(block, Step):
            (write_energy if is_energy(page, block) else write_step)(page, block)
        else:
            Together(page, block).write()


def _write_as_found(page: Page, key: str) -> None:
    """For a key that is needed on the way to itself, which only a search can give."""
    page.figures.take(key)
    page.add(page.title(key), "By trial, with the relations that follow", page.found(key))


def _asks_for_itself(page: Page, block: Block) -> bool:
    """Whether its writer decides what it needs, and when."""
    return not isinstance(block, Step) or is_energy(page, block)


def _waits_for(page: Page, block: Block, waiting: list[Step]) -> bool:
    found = {page.shorthand.shown(step.key) for step in waiting}
    return not found.isdisjoint(_inputs(page, block))


def _producer(page: Page, key: str) -> Block | None:
    return page.producers.get(page.shorthand.stands_for.get(key, key))


def _inputs(page: Page, block: Block) -> Iterator[str]:
    """The keys that the page needs for a block, the one with the longest chain of steps first."""
    if _asks_for_itself(page, block) or block.links[0].relation.name == "regime":
        return
    depths, own = _depths(page.solution.model.derivation), page.shorthand.shown(block.key)
    written = (page.shorthand.of(key) for key in block.links[0].variables if split_key(key)[1] != LAW_ERROR)
    yield from sorted((key for key in keys_in(*written) if key != own), key=lambda key: -depths.get(key, 0))


@kept
def _depths(derivation: Derivation) -> dict[str, int]:
    depths: dict[str, int] = {}
    for block in derivation.blocks:
        depth = len(block.links) + max((depths.get(key, 0) for key in inputs_of(block)), default=0)
        depths.update(dict.fromkeys(block.outputs, depth))
    return depths


def _blocks_for(page: Page, keys: list[str]) -> list[Block]:
    """Those that are still to be written, each after the ones that it needs."""
    blocks: dict[Block, None] = {}
    seen: set[str] = set()
    stack: list[tuple[Block | None, Iterator[str]]] = [(None, iter(keys))]
    while stack:
        block, inputs = stack[-1]
        key = next((each for each in inputs if each not in seen and each not in page.figures), None)
        if key is None:
            stack.pop()
            blocks.update({block: None} if block else {})
            continue
        seen.add(key)
        if producer := _producer(page, key):
            stack.append((producer, _inputs(page, producer)))
        else:
            page.figures.take(key)
    return list(blocks)
