#!/usr/bin/env python3
"""Compares `integrand factor --over rational` with FLINT, in one variable and in several."""

import argparse
import ast
import json
import operator
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from math import prod
from typing import Any

import flint

# python-flint's types are not complete enough to check.
Polynomial = Any

SEED = 4
RING: Any = flint.fmpz_mpoly_ctx.get(("x", "a", "b"))
LETTERS = dict(zip("xab", RING.gens(), strict=True))
X = LETTERS["x"]
OPERATIONS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--count", type=int, default=300, help="random products of each kind")
    arguments = parser.parse_args()
    problems = list(hard_cases()) + list(random_products(arguments.count))
    command = [arguments.binary, "factor", "--over", "rational", "--format", "json", "-"]
    request = "".join(f"{latex(problem)}\n" for problem in problems)
    done = subprocess.run(command, input=request, capture_output=True, text=True, check=False)
    failures = 0
    for problem, line in zip(problems, done.stdout.splitlines(), strict=True):
        answer = json.loads(line)
        if "error" in answer or not agrees(problem, answer["plain"]):
            failures += 1
            print(f"{problem}: {answer.get('error') or answer['plain']}")
    print(f"{len(problems) - failures} of {len(problems)} factorisations agree with FLINT")
    return int(failures > 0)


def hard_cases() -> Iterator[Polynomial]:
    """Cyclotomic and Swinnerton-Dyer polynomials split far more modulo every prime."""
    univariate: Any = flint.fmpz_poly
    for n in [*range(1, 121), 210, 360]:
        yield X**n - 1
        yield X**n + 1
        yield from_coefficients(univariate.cyclotomic(n).coeffs())
    for n in range(2, 41):
        yield (X + 1) ** n - 1
        yield X**n - 2**n
    dyer = [from_coefficients(univariate.swinnerton_dyer(n).coeffs()) for n in range(1, 5)]
    for index, first in enumerate(dyer):
        yield first
        for second in dyer[: index + 1]:
            yield first * second.compose(X + 1, LETTERS["a"], LETTERS["b"])


def random_products(count: int) -> Iterator[Polynomial]:
    rng = random.Random(SEED)

    def dense() -> Polynomial:
        height = rng.choice([3, 100, 10**6, 10**20])
        lower = [rng.randint(-height, height) for _ in range(rng.randint(1, 9))]
        return from_coefficients([*lower, rng.randint(1, height)])

    def sparse() -> Polynomial:
        def term() -> Polynomial:
            return rng.randint(-5, 5) * prod(it ** rng.randint(0, 2) for it in LETTERS.values())

        return X**3 * rng.choice([1, *LETTERS.values()]) + sum(term() for _ in range(3))

    for factor, most in (dense, 5), (sparse, 3):
        for _ in range(count):
            yield prod(factor() ** rng.choice([1, 1, 1, 2]) for _ in range(rng.randint(1, most)))


def from_coefficients(coefficients: list[Any]) -> Polynomial:
    return sum(int(value) * X**power for power, value in enumerate(coefficients))


def latex(polynomial: Polynomial) -> str:
    return re.sub(r"\^(\d+)", r"^{\1}", str(polynomial)).replace("*", " ")


def agrees(problem: Polynomial, plain: str) -> bool:
    tree = ast.parse(plain, mode="eval").body
    found: Counter[str] = Counter()
    for factor, multiplicity in written_factors(tree):
        if not factor.is_constant():
            found[normal(factor)] += multiplicity
    expected = {normal(factor): multiplicity for factor, multiplicity in flint_factors(problem)}
    return bool(value(tree) == problem and found == expected)


def flint_factors(problem: Polynomial) -> list[tuple[Polynomial, int]]:
    # python-flint cannot sort multivariate factors whose coefficients are long.
    if any(problem.degrees()[1:]):
        return list(problem.factor()[1])
    terms = problem.to_dict()
    dense = [terms.get((power, 0, 0), 0) for power in range(problem.degrees()[0] + 1)]
    return [(from_coefficients(it.coeffs()), k) for it, k in flint.fmpz_poly(dense).factor()[1]]


def normal(factor: Polynomial) -> str:
    return str(factor if factor.leading_coefficient() > 0 else -factor)


def written_factors(node: ast.expr) -> list[tuple[Polynomial, int]]:
    match node:
        case ast.UnaryOp(operand=operand):
            return written_factors(operand)
        case ast.BinOp(left, ast.Mult(), right):
            return written_factors(left) + written_factors(right)
        case ast.BinOp(left, ast.Pow(), ast.Constant(int(exponent))):
            return [(value(left), exponent)]
    return [(value(node), 1)]


def value(node: ast.expr) -> Polynomial:
    match node:
        case ast.Constant(int(number)):
            return RING.constant(number)
        case ast.Name(letter):
            return LETTERS[letter]
        case ast.UnaryOp(ast.USub(), operand):
            return -value(operand)
        case ast.BinOp(left, ast.Pow(), ast.Constant(int(exponent))):
            return value(left) ** exponent
        case ast.BinOp(left, operation, right):
            return OPERATIONS[type(operation)](value(left), value(right))
    raise ValueError(f"not a polynomial: {ast.unparse(node)}")


if __name__ == "__main__":
    sys.exit(main())
