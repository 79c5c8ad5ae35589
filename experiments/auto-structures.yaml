name: auto-structures
title: auto against the named methods, on structured, shuffled and rational problems
group: calibration
takes: 3min
task: det
generators:
  - {name: toeplitz, n: [9, 11]}
  - {name: circulant, n: [9, 10]}
  - {name: generic, n: [8, 9]}
  - {name: vandermonde, n: [8, 9]}
  - {name: hilbert, n: 60}
  - {name: lewis-wester, n: 7}
  - {name: shuffled, label: shuffled tridiagonal, of: tridiagonal, n: 100}
  - {name: shuffled, label: shuffled band, of: band, n: 24}
  - {name: shuffled, label: shuffled toeplitz, of: toeplitz, n: 10}
  - {name: shuffled, label: shuffled lewis-wester, of: lewis-wester, n: 6}
  - {name: shuffled, label: shuffled band, task: inverse, of: band, n: 12}
  - {name: generic, task: inverse, n: 7}
  - {name: toeplitz, task: inverse, n: 8}
  - {name: random-polynomial, task: inverse, n: 12, degree: 3}
  - {name: random-polynomial, task: solve, n: 9, variables: 3}
  - {name: parametric, task: solve, n: 40, numeric_columns: 35}
  - {name: rational-random, label: rational, n: [5, 6], variables: [2, 4], denominators: [5, 10]}
  - {name: rational-toeplitz, label: rational, n: 5, variables: [2, 4], denominators: 15, fractions: 4}
algorithms:
  - {name: minor, where: {task: det}}
  - bareiss
  - laplace
  - modular
  - packed-minor
  - {name: mixed, where: {generator: parametric}}
  - {name: u-minor, where: {problem: rational}}
  - {name: auto, limits: {time: 5s}}
repeats: 1
rounds: 3
count: false
limits: {time: 0.7s, memory: 4GB}
tables:
  - title: Time
    rows: [task, problem, n]
    ratios: [{of: auto, to: &named [minor, bareiss, laplace, modular, packed-minor, mixed, u-minor], label: auto / best}]
  - {title: Peak memory, rows: [task, problem, n], value: peak_memory}
claims:
  - {text: auto is within 1.5 times of the best named method, label: best / auto, of: *named, to: auto, at_least: 0.667, above: 0.01}
  - text: auto is within twice the memory of the leanest named method
    label: leanest / auto
    metric: peak_memory
    of: *named
    to: auto
    at_least: 0.5
    above: 4000000
