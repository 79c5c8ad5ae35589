name: auto-calibration
title: The measurements behind auto's cost estimates
description: >
  Each method that auto can choose, over sizes, variables, degrees, sparsity and coefficient lengths.
  "python -m eliminant.algos.auto.calibration auto-calibration" fits the weights to the latest run.
group: calibration
takes: 4min
task: det
generators:
  - {name: random-polynomial, label: dense, n: [6, 11, 16, 24, 40, 64], variables: 1, degree: [1, 6]}
  - {name: random-polynomial, label: dense, n: [5, 8, 11, 16], variables: [2, 3], degree: [1, 3]}
  - {name: random-polynomial, label: dense, n: [4, 6, 8, 10], variables: 5, degree: 1}
  - {name: random-polynomial, label: long, n: [4, 6, 8, 12], variables: [1, 2], degree: 2, largest: 1000000000000000000000000}
  - name: random-polynomial
    label: long and sparse
    task: solve
    n: [7, 9, 11]
    variables: [1, 3]
    degree: 2
    terms: 2
    density: 0.4
    largest: 1000000000000000000000000000000000000000000000
  - {name: random-polynomial, label: few terms, n: [5, 7, 9, 11], variables: [2, 4], degree: 3, terms: 2}
  - {name: random-polynomial, label: few terms, n: [5, 7], variables: 8, degree: 3, terms: 2}
  - {name: random-polynomial, label: sparse, n: [10, 15, 20], variables: [1, 3], degree: 2, terms: 2, density: 0.2}
  - {name: random-polynomial, label: short, n: [7, 9, 11], variables: [3, 5], degree: 2, terms: 3, largest: 3}
  - {name: tridiagonal, n: [20, 60, 150]}
  - {name: band, n: [10, 20, 30, 44]}
  - {name: hankel, n: [5, 7, 9, 10]}
  - {name: random-polynomial, label: dense, task: solve, n: [5, 8, 12], variables: [1, 3], degree: 2}
  - {name: random-polynomial, label: dense, task: inverse, n: [5, 8, 12], variables: [1, 3], degree: 1}
  - {name: random-polynomial, label: few terms, task: solve, n: [5, 7], variables: 7, degree: 2, terms: 2}
  - {name: random-polynomial, label: few terms, task: inverse, n: [5, 7], variables: 7, degree: 2, terms: 2}
  - {name: resultant-random, task: resultant, degree: [3, 5, 8, 12, 16], variables: [2, 3], divisor: 1}
  - {name: resultant-random, task: resultant, degree: [3, 4, 6], variables: [4, 6], terms: 2, divisor: 1}
algorithms:
  - {name: minor, where: {task: det}}
  - {name: packed-minor, where: &matrices {task: [det, solve, inverse]}}
  - {name: bareiss, where: *matrices}
  - {name: interpolation, where: {task: det, problem: [dense, long]}}
  - {name: bezout-minor, where: {task: resultant}}
  - {name: flint, where: {task: resultant}}
  - modular
  - {name: auto, limits: {time: 5s}}
repeats: 1
rounds: 3
count: false
limits: {time: 0.4s, memory: 4GB}
tables:
  - title: Determinants
    rows: [problem, variables, degree, n]
    where: {task: det}
    ratios: [{of: auto, to: [minor, packed-minor, bareiss, interpolation, modular], label: auto / best}]
  - title: Systems and inverses
    rows: [task, problem, variables, n]
    where: {task: [solve, inverse]}
    ratios: [{of: auto, to: [packed-minor, bareiss, modular], label: auto / best}]
  - title: Resultants
    rows: [variables, degree]
    where: {task: resultant}
    ratios: [{of: auto, to: [bezout-minor, modular], label: auto / best}]
claims:
  - text: auto is within 1.5 times of the best named method
    label: best / auto
    of: [minor, packed-minor, bareiss, interpolation, modular, bezout-minor]
    to: auto
    at_least: 0.667
    above: 0.01
  - text: auto is within twice the memory of the leanest named method
    label: leanest / auto
    metric: peak_memory
    of: [minor, packed-minor, bareiss, interpolation, modular, bezout-minor]
    to: auto
    at_least: 0.5
    above: 4000000
