"""Solution by blocks, against LAPACK's dense solution and against patterns whose blocks are known."""

import numpy as np
import pytest
from pytest import approx

from linkcad.solver.block_triangular import BlockTriangular, diagonal_blocks

SIZES = 2, 1, 6, 3, 1, 4


def shuffled(seed):
    """Seven matrices with full blocks of `SIZES` and a few entries under them, in a random order of rows and columns."""
    random, block = np.random.default_rng(seed), np.repeat(range(len(SIZES)), SIZES)
    size = len(block)
    pattern = (block[:, None] == block) | ((block[:, None] > block) & (random.random((size, size)) < 0.15))
    matrices = pattern[..., None] * random.normal(size=(size, size, 7))
    return matrices[random.permutation(size)][:, random.permutation(size)], random.normal(size=(size, 7))


@pytest.mark.parametrize("seed", range(10))
def test_the_smallest_blocks_are_found_and_give_the_dense_solution(seed):
    matrices, right = shuffled(seed)
    assert sorted(len(rows) for rows, _ in diagonal_blocks(matrices.any(axis=2))) == sorted(SIZES)
    dense = np.linalg.solve(matrices.transpose(2, 0, 1), right.T[..., None])[..., 0].T
    assert BlockTriangular(matrices).solve(right) == approx(dense, rel=1e-8)


def test_a_coefficient_may_vanish_in_some_of_the_systems():
    matrices = np.stack([[[2.0, 0], [0, 4]], [[0, 2], [4, 0]]], axis=2)
    assert BlockTriangular(matrices).solve(np.full((2, 2), 8.0)).T.tolist() == [[4, 2], [2, 4]]


@pytest.mark.parametrize("matrix", [[[1.0, 0], [2, 0]], [[1.0, 2], [2, 4]]])
def test_a_singular_matrix_is_refused(matrix):
    with pytest.raises(np.linalg.LinAlgError):
        BlockTriangular(np.array(matrix)[..., None])
