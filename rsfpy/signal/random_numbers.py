"""The random numbers of Madagascar: MT19937 with the Box-Muller transform, and the C library's."""

import numpy as np

_LARGEST = 2**32 - 1


class RandomNumbers:
    """A sequence that does not depend on how many numbers are drawn at a time."""

    def __init__(self, seed: int) -> None:
        self._twister = np.random.RandomState(seed & _LARGEST)  # seeds as the reference MT19937 does
        self._spare = np.empty(0)

    def uniform(self, count: int) -> np.ndarray:
        """From 0 to 1, both included."""
        return self._twister.randint(0, _LARGEST + 1, count, np.uint32) / _LARGEST

    def normal(self, count: int) -> np.ndarray:
        """Each two uniform numbers u, v give r sin 2πv and then r cos 2πv, with r² = -2 ln u."""
        draws = self.uniform((count - len(self._spare) + 1) // 2 * 2)
        while not draws[::2].all():  # zero has no logarithm, and is passed over
            draws = np.append(np.delete(draws, 2 * np.argmin(draws[::2])), self.uniform(1))
        radius, angle = np.sqrt(-2 * np.log(draws[::2])), 2 * np.pi * draws[1::2]
        draws[::2], draws[1::2] = radius * np.sin(angle), radius * np.cos(angle)
        values = np.concatenate([self._spare, draws])
        self._spare = values[count:]
        return values[:count]


class LaggedFibonacci:
    """Whole numbers below 2³¹: those of C's rand() on Linux, after srand(seed)."""

    def __init__(self, seed: int) -> None:
        first = (seed + 2**31) % 2**32 - 2**31 or 1
        words = [first & _LARGEST, *(first * 16807**k % (2**31 - 1) for k in range(1, 31))]
        self._words = np.roll(np.array(words, np.uint32), -3)
        self.draw(310)

    def draw(self, count: int) -> np.ndarray:
        from rsfpy.signal.kernels.additive_feedback import feed_back

        feed_back(words := np.pad(self._words, (0, count)))
        self._words = words[-31:]
        return words[31:] >> 1
