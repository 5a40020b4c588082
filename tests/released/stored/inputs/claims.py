from scipy import stats

from crosscheck import claim, proportion
from numerics import random_vectors


def signs(block):
    return random_vectors(stats.uniform(-1, 2), 1, 500, first=500 * block)[:, 0] > 0


@claim("my.half")
def half(trial):
    """Half of the draws are positive."""
    positive = [sign for block in trial.map(signs, range(4)) for sign in block]
    yield proportion("positive", positive, predicted=0.5, margin=0.1)
