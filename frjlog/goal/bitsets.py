"""Sets of small numbers as integers: n is a member if bit n is set."""

from collections.abc import Collection, Iterator

_BYTES: list[tuple[int, ...]] = [()]
for _bit in range(8):
    _BYTES += [(*low, _bit) for low in _BYTES]


def members(bitset: int) -> Iterator[int]:
    return iter(_BYTES[bitset]) if 0 <= bitset < 256 else _members(bitset)


def _members(bitset: int) -> Iterator[int]:
    digits = format(bitset, "b")[::-1]
    position = digits.find("1")
    while position >= 0:
        yield position
        position = digits.find("1", position + 1)


def bitset(items: Collection[int]) -> int:
    if len(items) < 64:
        bits = 0
        for item in items:
            bits |= 1 << item
        return bits
    digits = bytearray(max(items) // 8 + 1)
    for item in items:
        digits[item >> 3] |= 1 << (item & 7)
    return int.from_bytes(digits, "little")


def subsets(formulas: int) -> Iterator[int]:
    subset = formulas
    while subset:
        yield subset
        subset = (subset - 1) & formulas
    yield 0
