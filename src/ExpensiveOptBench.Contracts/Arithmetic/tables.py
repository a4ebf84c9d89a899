"""Derives the tables and split constants of PortableMath with mpmath: python3 tables.py > Tables.cs"""

import mpmath as mp

mp.mp.prec = 300


def on_grid(value: mp.mpf, bits: int) -> mp.mpf:
    """The nearest multiple of 2^-bits."""
    return mp.nint(value * 2**bits) / 2**bits


def pieces(value: mp.mpf, *grids: int) -> list[mp.mpf]:
    """Terms that add up to the value: one on each grid, and then the rest."""
    if not grids:
        return [value]
    head = on_grid(value, grids[0])
    return [head, *pieces(value - head, *grids[1:])]


def power_row(j: int) -> list[mp.mpf]:
    power = mp.mpf(2) ** (mp.mpf(j) / 128)
    head = on_grid(power, 52)
    return [head, (power - head) / head]


def log_row(j: int) -> list[mp.mpf]:
    centre = 1 + mp.mpf(j) / 128
    inverse = on_grid(1 / centre, 8)
    # Only below this bound does z * inverse - 1 fit in a double.
    assert all(abs((centre + side / 256) * inverse - 1) < 2**-7 for side in (-1, 1))
    return [inverse, centre * inverse - 1, *pieces(-mp.log(inverse), 42)]


def sine_row(j: int) -> list[mp.mpf]:
    return pieces(mp.sinpi(mp.mpf(j) / 64), 26)


def literal(value: mp.mpf) -> str:
    return repr(float(value)).removesuffix(".0")


def constants(comment: str, name: str, values: list[mp.mpf]) -> None:
    print(f"    // {comment}")
    for number, value in enumerate(values, 1):
        print(f"    public const double {name}{number} = {literal(value)};")
    print()


def table(comment: str, name: str, rows: list[list[mp.mpf]]) -> None:
    numbers = [literal(value) for row in rows for value in row]
    print(f"    // {comment}\n    public static ReadOnlySpan<double> {name} =>\n    [")
    for start in range(0, len(numbers), 4):
        print(f"        {', '.join(numbers[start : start + 4])},")
    print("    ];")


print("// Written by tables.py, which derives every number with mpmath at 300 bits.")
print("namespace ExpensiveOptBench.Contracts.Arithmetic;\n")
print("/// <summary>A constant's numbered pieces add up to it. All but the last are short, for exact products.</summary>")
print("internal static class Tables\n{")
constants("ln 2.", "LnTwo", pieces(mp.log(2), 42))
constants("ln 2 / 128.", "PowerStep", pieces(mp.log(2) / 128, 42))
constants("1 / ln 2.", "PerLnTwo", pieces(1 / mp.log(2), 25))
constants("1 / ln 10.", "PerLnTen", pieces(1 / mp.log(10), 27))
constants("Pi.", "Pi", pieces(+mp.pi, 24))
constants("Pi / 64.", "SineStep", pieces(mp.pi / 64, 32, 58, 86))
table("For j below 128: 2^(j / 128), and the share of it that rounding lost.", "Powers", [*map(power_row, range(128))])
print()
table("For c = 1 + j / 128: v, which is 1 / c to 8 bits; c v - 1; and -ln v in two pieces.", "Logs", [*map(log_row, range(128))])
print()
table("For j below 128: sin(j pi / 64) in two pieces.", "Sines", [*map(sine_row, range(128))])
print("}")
