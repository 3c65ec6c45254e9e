"""Many sparse linear systems of one pattern, solved by permuting them to block triangular form.

The blocks of a mechanism's equilibrium equations are its Assur groups, or parts of them. Each has a few unknowns however
large the mechanism is, so the work grows with the number of bodies and not with its cube.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from linkcad.solver.arrays import Floats

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False, kw_only=True)
class _Block:
    """Equations that give as many unknowns, once those of earlier blocks are known."""

    rows: Indices
    columns: Indices
    inverses: Floats  # of the coefficients in these rows and columns, indexed by column, row and system
    known: Indices  # the columns of earlier blocks that occur in these rows
    coupling: Floats  # their coefficients, indexed by row, column and system


class BlockTriangular:
    """Square matrices, indexed by row, column and system, made ready for any right-hand sides.

    A singular matrix raises `numpy.linalg.LinAlgError`.
    """

    def __init__(self, matrices: Floats) -> None:
        pattern = np.asarray(matrices.any(axis=2))
        self._blocks = []
        for rows, columns in diagonal_blocks(pattern):
            others = np.asarray(pattern[rows].any(axis=0))
            others[columns] = False
            known, own = np.flatnonzero(others), matrices[rows[:, None], columns]
            inverses = np.ascontiguousarray(np.linalg.inv(own.transpose(2, 0, 1)).transpose(1, 2, 0))
            coupling = matrices[rows[:, None], known]
            self._blocks.append(_Block(rows=rows, columns=columns, inverses=inverses, known=known, coupling=coupling))

    def solve(self, right: Floats) -> Floats:
        """The unknowns for these right-hand sides. Both have a column for each system."""
        found = np.empty_like(right)
        for block in self._blocks:
            rest = right[block.rows]
            if len(block.known):
                rest -= np.einsum("ijs,js->is", block.coupling, found[block.known])
            found[block.columns] = np.einsum("ijs,js->is", block.inverses, rest)
        return found


def diagonal_blocks(pattern: NDArray[np.bool_]) -> Iterator[tuple[Indices, Indices]]:
    """The rows and columns of the smallest diagonal blocks of a pattern of non-zeros, in the order of solution.

    Each unknown is matched with an equation, and depends on the others in it. Those that depend on each other form a block.
    """
    row_of = _matched_rows(pattern)
    depends = pattern[row_of]
    for middle in range(len(depends)):  # Warshall's transitive closure
        depends |= depends[:, middle, None] & depends[middle]
    leaders = (depends & depends.T).argmax(axis=1)
    for leader in sorted(set(leaders.tolist()), key=lambda column: (depends[column].sum(), column)):
        columns = np.flatnonzero(leaders == leader)
        yield row_of[columns], columns


def _matched_rows(pattern: NDArray[np.bool_]) -> Indices:
    """For each column, a row of its own in which it has a non-zero, found by augmenting paths."""
    candidates = [np.flatnonzero(row).tolist() for row in pattern]
    row_of: dict[int, int] = {}

    def match(row: int, tried: set[int]) -> bool:
        for column in candidates[row]:
            if column not in tried:
                tried.add(column)
                if column not in row_of or match(row_of[column], tried):
                    row_of[column] = row
                    return True
        return False

    if not all(match(row, set()) for row in range(len(pattern))):
        raise np.linalg.LinAlgError("Singular matrix")
    return np.array([row_of[column] for column in range(len(pattern))])
