"""A program for the `command` algorithm; leibniz.yaml races it. It uses nothing of Eliminant's, as one in C would not.

It reads the JSON problem whose path it is given, and prints a JSON answer.
"""

import json
import sys
import time
from itertools import combinations, permutations

import sympy

with open(sys.argv[1], encoding="utf-8") as file:
    rows = json.load(file)["matrix"]
matrix = [[sympy.sympify(entry) for entry in row] for row in rows]

start = time.perf_counter()
terms = []
for order in permutations(range(len(matrix))):
    inversions = sum(a > b for a, b in combinations(order, 2))
    terms.append(sympy.Mul((-1) ** inversions, *(row[column] for row, column in zip(matrix, order))))
determinant = sympy.expand(sympy.Add(*terms))
seconds = time.perf_counter() - start

print(json.dumps({"result": str(determinant), "seconds": seconds}))
