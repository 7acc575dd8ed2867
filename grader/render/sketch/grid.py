"""Putting the points of any network on a square grid, so that its pipes are short, square and do not cross.

Points first settle where their distances best match those through the network (stress, lessened by the stochastic
descent of Zheng, Pawar and Goodman). They are then turned square to the page, snapped to the grid, and moved one at
a time while that helps. Only the network's shape goes in, and the same shape always gives the same grid.
"""

import cmath
import math
import random
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations

from grader.render.box import Box
from grader.render.sketch.geometry import cross, distance_to

Edge = tuple[int, int]

_ROUNDS = 24
_PASSES = 4
_CLASH = 12.0
_MOST_TESTS = 600_000
"""Of one pipe against another. It bounds the time on a tangle, which no amount of moving would clear."""
_LONGEST_LINE = 8
_NEARBY = [complex(x, y) for x in range(-2, 3) for y in range(-2, 3)]


@lru_cache(maxsize=128)
def grid_for(count: int, edges: tuple[Edge, ...], most_columns: int) -> list[complex]:
    """Each point's cell, counted from 0. Earlier points lie towards the top left."""
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for one, other in edges:
        neighbours[one].append(other)
        neighbours[other].append(one)
    hops = [_hops_from(point, neighbours) for point in range(count)]
    grids, tests_left = [], _MOST_TESTS
    for seed in range(max(1, min(8, 160 // count))):
        grid = _Grid(_squared(_settled(hops, random.Random(seed)), edges), neighbours, edges, hops[0])
        tests_left = grid.improve(tests_left)
        grids.append(grid)
        if tests_left <= 0 or grid.cost() <= len(edges):
            break
    cells = min(grids, key=_Grid.cost).cells
    if len(edges) == count - 1 >= _LONGEST_LINE and max(map(len, neighbours)) == 2:
        cells = _folded(
            hops[next(point for point in range(count) if len(neighbours[point]) == 1)], most_columns
        )
    return _facing(cells, most_columns)


def _hops_from(point: int, neighbours: Sequence[Sequence[int]]) -> dict[int, int]:
    """The number of pipes to each point, nearest first."""
    hops, queue = {point: 0}, [point]
    for each in queue:
        for other in neighbours[each]:
            if other not in hops:
                hops[other] = hops[each] + 1
                queue.append(other)
    return hops


def _settled(hops: Sequence[dict[int, int]], chance: random.Random) -> list[complex]:
    places = [complex(chance.random(), chance.random()) for _ in hops]
    pairs = [(one, other, hops[one].get(other, 2)) for one, other in combinations(range(len(hops)), 2)]
    pairs.sort(key=lambda _: chance.random())
    boldest = max(apart for *_, apart in pairs) ** 2
    for turn in range(_ROUNDS):
        boldness = boldest * (0.05 / boldest) ** (turn / (_ROUNDS - 1))
        for one, other, apart in pairs:
            offset = places[one] - places[other] or 0.01
            shift = offset * (1 - apart / abs(offset)) * min(boldness / apart**2, 1) / 2
            places[one] -= shift
            places[other] += shift
    return places


def _squared(places: list[complex], edges: Sequence[Edge]) -> list[complex]:
    """Turned so that the pipes run as nearly as they can along the axes, and scaled so that each is about 1 long."""
    pipes = [places[one] - places[other] for one, other in edges]
    turn = cmath.exp(-1j * cmath.phase(sum(pipe**4 / abs(pipe) ** 3 for pipe in pipes if pipe)) / 4)
    return [place * turn * len(pipes) / sum(map(abs, pipes)) for place in places]


class _Grid:
    def __init__(
        self, places: list[complex], neighbours: list[list[int]], edges: Sequence[Edge], order: dict[int, int]
    ) -> None:
        self._places, self._neighbours, self._edges = places, neighbours, edges
        cells: dict[int, complex] = {}
        # Each point is snapped from its neighbours' cells, so that small errors of scale do not add up.
        for point in dict.fromkeys([*order, *range(len(places))]):
            wishes = [
                cells[each] + places[point] - places[each] for each in neighbours[point] if each in cells
            ]
            wish, taken = sum(wishes) / max(len(wishes), 1), set(cells.values())
            cells[point] = next(cell for cell in _outwards_from(wish) if cell not in taken)
        self.cells = [cells[point] for point in range(len(places))]

    def cost(self) -> float:
        return sum(self._cost_at(point, cell, self._edges) for point, cell in enumerate(self.cells)) / 2

    def improve(self, tests_left: int) -> int:
        """Returns how many of the tests are still left."""
        cells = self.cells
        for _ in range(_PASSES):
            before = list(cells)
            for point, here in enumerate(before):
                near = [
                    edge for edge in self._edges if distance_to(here, (cells[edge[0]], cells[edge[1]])) < 4
                ]
                cost = self._cost_at(point, here, near)
                for cell in {here + step for step in _NEARBY}.difference(cells):
                    if tests_left > 0 and self._length_at(point, cell) < cost:
                        tests_left -= len(near) * (1 + len(self._neighbours[point]))
                        moved = self._cost_at(point, cell, near) + 0.01 * abs(cell - here + 0.1 + 0.03j)
                        cells[point], cost = (cell, moved) if moved < cost else (cells[point], cost)
            if cells == before or tests_left <= 0:
                break
        return tests_left

    def _length_at(self, point: int, cell: complex) -> float:
        """A slanting pipe counts as longer than it is."""
        pipes = (cell - self.cells[other] for other in self._neighbours[point])
        return sum(abs(pipe) + 0.8 * bool(pipe.real and pipe.imag) for pipe in pipes)

    def _cost_at(self, point: int, cell: complex, edges: Sequence[Edge]) -> float:
        cells, clashes = self.cells, 0
        others = [(cells[one], cells[other]) for one, other in edges if point not in (one, other)]
        clashes += sum(distance_to(cell, pipe) < 0.3 for pipe in others)
        ends = {cells[each] for edge in edges for each in edge if each != point}
        for neighbour in self._neighbours[point]:
            pipe = (cell, cells[neighbour])
            if abs(pipe[0] - pipe[1]) > 1.5:
                clashes += sum(distance_to(end, pipe) < 0.3 for end in ends if end != pipe[1])
            clashes += sum(cross(pipe, other) for other in others)
        return self._length_at(point, cell) + _CLASH * clashes


def _outwards_from(place: complex) -> Iterator[complex]:
    centre, reach = complex(round(place.real), round(place.imag)), 1
    while True:
        steps = range(-reach, reach + 1)
        yield from sorted(
            (centre + complex(x, y) for x in steps for y in steps), key=lambda cell: abs(cell - place)
        )
        reach += 1


def _folded(hops: dict[int, int], least_columns: int) -> list[complex]:
    """One long line of pipes goes to and fro across the page. `hops` are counted from an end."""
    columns = max(least_columns, math.isqrt(len(hops)))
    places = (divmod(hops[point], columns) for point in range(len(hops)))
    return [complex(columns - 1 - column if row % 2 else column, row) for row, column in places]


def _facing(cells: list[complex], most_columns: int) -> list[complex]:
    """Of the eight ways to turn and flip the grid, one that is wide but fits, and reads from the top left."""
    options = []
    for turn in (1, 1j, -1, -1j):
        for turned in ([cell * turn for cell in cells], [cell.conjugate() * turn for cell in cells]):
            box = Box.holding(turned)
            shifted = [cell - complex(box.left, box.top) for cell in turned]
            reading = [(cell.real + cell.imag, cell.imag) for cell in shifted]
            options.append((max(box.width + 1 - most_columns, 0), box.height, reading, shifted))
    return min(options, key=lambda option: option[:3])[3]
