name: murao-sasaki
title: Murao and Sasaki's inverses, by Bareiss and by efficient Gauss
description: >
  Problems A and B of "An efficient Gaussian elimination method for symbolic linear systems", at the paper's
  sizes and beyond, and generic matrices, where swell is real. The published seconds are from REDUCE.
task: inverse
generators:
  - {name: tridiagonal, label: A, n: [3, 4, 5, 6, 8, 10, 12]}
  - {name: band, label: B, n: [3, 4, 5, 6, 7, 8, 10]}
  - {name: generic, n: [3, 4, 5, 6, 7]}
algorithms:
  - {name: bareiss, label: Bareiss}
  - {name: efficient-gauss, label: E-Gauss}
  - {name: efficient-gauss, label: E-Gauss in x, variant: variable, where: {problem: A}}
  - {name: efficient-gauss, label: E-Gauss in λ, variant: lambda}
  - {name: cramer, label: Cramer}
  - auto
limits: {time: 20s, memory: 4GB}
published: murao-sasaki.csv
tables:
  - title: Time to invert
    rows: [problem, n]
    ratios: [{of: Bareiss, to: E-Gauss}]
  - title: Terms of the largest intermediate value
    rows: [problem, n]
    value: peak_terms
    ratios: [{of: Bareiss, to: E-Gauss}]
  - {title: Peak memory, rows: [problem, n], value: peak_memory, where: {problem: generic}}
claims:
  - text: Efficient Gauss is faster on problem A, by the paper's least ratio
    of: Bareiss
    to: E-Gauss
    at_least: 1.4
    where: {problem: A, n: [3, 4, 5, 6]}
  - text: Efficient Gauss is faster on problem B, by the paper's least ratio
    of: Bareiss
    to: E-Gauss
    at_least: 1.4
    where: {problem: B, n: [3, 4, 5, 6, 7]}
  - text: It is faster where swell is severe
    of: Bareiss
    to: E-Gauss
    at_least: 1.4
    where: {problem: generic, n: [6, 7]}
  - text: It curbs swell in many variables
    metric: peak_terms
    of: Bareiss
    to: E-Gauss
    where: {problem: generic}
  - text: Cramer's rule is slower
    of: Cramer
    to: E-Gauss
  - text: A single λ does not pay off against Bareiss
    of: E-Gauss in λ
    to: Bareiss
  - text: Truncated products speed up the univariate case
    of: Bareiss
    to: E-Gauss in x
    where: {problem: A}
  - text: auto is within 1.5 times of the best named method
    label: best / auto
    of: [Bareiss, E-Gauss, E-Gauss in x, E-Gauss in λ, Cramer]
    to: auto
    at_least: 0.667
    above: 0.01
track:
  - {problem: B, n: 7, algorithm: [Bareiss, E-Gauss, Cramer]}
  - {problem: generic, n: 5, algorithm: [Bareiss, E-Gauss]}
