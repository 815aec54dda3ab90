"""Diversity indices of one survey, from each species' count of individuals."""

import math
from collections.abc import Collection


def shannon(counts: Collection[int]) -> float:
    """H′ = −Σ p ln p, in nats."""
    total = sum(counts)
    return math.fsum(count / total * math.log(total / count) for count in counts)


def simpson(counts: Collection[int]) -> float:
    """1 − Σ p²: the chance that two individuals, drawn with replacement, are of different species."""
    return 1 - sum(count**2 for count in counts) / sum(counts) ** 2


def rarefied_richness(counts: Collection[int], drawn: int) -> float:
    """Species expected among `drawn` individuals taken without replacement: Σ 1 − C(N − n, drawn) / C(N, drawn)."""
    total = sum(counts)

    def chance_of_missing(count: int) -> float:
        if total - count < drawn:
            return 0
        return math.exp(_log_arrangements(total - count, drawn) - _log_arrangements(total, drawn))

    return math.fsum(1 - chance_of_missing(count) for count in counts)


def _log_arrangements(total: int, drawn: int) -> float:
    return math.lgamma(total + 1) - math.lgamma(total - drawn + 1)
