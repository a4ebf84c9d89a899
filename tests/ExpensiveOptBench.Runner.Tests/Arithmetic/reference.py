"""Computes the expected values of the arithmetic tests with mpmath: python3 reference.py > reference.csv

A row holds a function, its arguments, the double nearest to its value, and the rest in units of the last place.
"""

import math
import random
from collections.abc import Callable

import mpmath as mp

mp.mp.prec = 300
random.seed(1)
COUNT = 12


def between(low: float, high: float) -> list[float]:
    return [random.uniform(low, high) for _ in range(COUNT)]


def sizes(low: float, high: float) -> list[float]:
    return [10**power for power in between(low, high)]


def write(name: str, function: Callable[..., mp.mpf], *columns: list[float]) -> None:
    for arguments in zip(*columns):
        value = function(*map(mp.mpf, arguments))
        excess = (value - float(value)) / math.ulp(float(value))
        print(f"{name},{' '.join(map(repr, arguments))},{float(value)!r},{float(excess):.3f}")


def student_tail(freedom: mp.mpf, t: mp.mpf) -> mp.mpf:
    return mp.betainc(freedom / 2, 0.5, 0, freedom / (freedom + t * t), regularized=True)


def binomial_cdf(trials: mp.mpf, chance: mp.mpf, most: mp.mpf) -> mp.mpf:
    return mp.fsum(mp.binomial(trials, k) * chance**k * (1 - chance) ** (trials - k) for k in range(int(most) + 1))


positive = between(0, 3) + between(0.98, 1.02) + [1 - x for x in sizes(-16, -3)] + sizes(-300, 308) + sizes(-323, -308)
angles = between(-7, 7) + sizes(-9, 6) + sizes(6, 308) + [round(n) * math.pi / 2 for n in sizes(0, 7)]
angles.append(6381956970095103 * 2.0**797)  # No double is nearer to a multiple of pi / 2.
half_turns = between(-3, 3) + sizes(-5, 15) + sizes(-320, -270)
near_one = between(0.98, 1.02)

write("Exp", mp.exp, between(-20, 20) + between(-700, 709.7) + between(-745, -705) + sizes(-18, 0))
write("Exp2", lambda x: 2**x, between(-20, 20) + between(-1074, 1023))
write("Log", mp.log, positive)
write("Log2", lambda x: mp.log(x, 2), positive)
write("Log10", mp.log10, positive)
write("Sin", mp.sin, angles)
write("Cos", mp.cos, [-x for x in angles])
write("SinPi", mp.sinpi, half_turns)
write("CosPi", mp.cospi, half_turns)
write("Sinh", mp.sinh, between(-0.5, 0.5) + between(-30, 30) + between(700, 710.4))
write("Asinh", mp.asinh, between(-3, 3) + sizes(-6, 12) + sizes(-300, 308))
write("Pow", mp.power, between(0, 10) + sizes(-320, 300), between(-10, 10) + between(-0.9, 0.9))
write("Pow", mp.power, near_one, [random.uniform(-700, 700) / math.log(x) for x in near_one])
write("Pow", mp.power, between(-5, 0), [round(y) for y in between(-30, 30)])
write("Hypot", mp.hypot, *(between(-9, 9) + sizes(306, 308) + sizes(-310, -307) for _ in "xy"))
for count in (1, 2, 9, 100, 10_000):
    write("StudentTail", student_tail, [count] * 5, [1e-9, -0.7, 1.7, 2.5, 30])
    write("BinomialCdf", binomial_cdf, [count] * 3, [0.001, 0.05, 0.5], [0, count // 15, count * 48 // 100])
for shape in (0.25, 0.5, 2, 100):
    write("GammaCdf", lambda a, x: mp.gammainc(a, 0, x, regularized=True), [shape] * 5, [0.1, 1, 8, 95, 1000])
