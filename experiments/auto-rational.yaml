name: auto-rational
title: auto on the grids of Umeda and Sasaki's four experiments
description: Beside U-Minor, and beside the method that beats U-Minor in the first or second experiment. Order 6 is left out where it takes many seconds.
group: calibration
takes: 3min
task: det
generators:
  - {name: rational-rank-one, label: first, n: [5, 6, 7]}
  - {name: rational-random, label: second, n: [4, 5], variables: 3, degree: 4}
  - {name: rational-random, label: second, n: 6, variables: 3, degree: 2}
  - {name: rational-random, label: third, n: [4, 5], variables: [2, 4], denominators: [5, 10], fractions: [2, 4]}
  - {name: rational-random, label: third, n: 6, variables: [2, 4], denominators: [5, 10], fractions: 2}
  - {name: rational-toeplitz, label: fourth, n: [4, 5, 6], variables: [2, 4], denominators: [5, 10], fractions: [2, 4]}
  - {name: rational-toeplitz, label: fourth, n: [4, 5], variables: [2, 4], denominators: 15, fractions: [4, 6]}
algorithms:
  - {name: s-bareiss, where: {problem: first}}
  - {name: r-minor, where: {problem: second}}
  - u-minor
  - auto
repeats: 1
rounds: 3
count: false
limits: {time: 10s, memory: 8GB}
tables:
  - title: Time
    rows: &points [problem, variables, denominators, fractions, n]
    ratios: [{of: auto, to: &named [s-bareiss, r-minor, u-minor], label: auto / best}]
  - {title: Peak memory, rows: *points, value: peak_memory}
claims:
  - {text: auto is within 1.5 times of the best named method, label: best / auto, of: *named, to: auto, at_least: 0.667, above: 0.01}
  - text: auto is within twice the memory of the leanest named method
    label: leanest / auto
    metric: peak_memory
    of: *named
    to: auto
    at_least: 0.5
    above: 4000000
