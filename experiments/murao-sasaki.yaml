name: murao-sasaki
group: papers
takes: 65s
title: Murao and Sasaki's inverses, by Bareiss and by efficient Gauss
description: >
  Problems A and B of "An efficient Gaussian elimination method for symbolic linear systems", at the paper's
  sizes and beyond, and generic matrices, where swell is severe. The published seconds are from REDUCE, which
  multiplies term by term, so the paper's claims are judged in term products.
task: inverse
generators:
  - {name: tridiagonal, label: A, n: [3, 4, 5, 6, 7, 8, 9, 10, 12]}
  - {name: band, label: B, n: [3, 4, 5, 6, 7, 8, 10]}
  - {name: generic, n: [3, 4, 5, 6, 7]}
algorithms:
  - {name: bareiss, label: Bareiss}
  - {name: efficient-gauss, label: E-Gauss}
  - {name: efficient-gauss, label: E-Gauss in x, variant: variable, where: {problem: A}}
  - {name: efficient-gauss, label: E-Gauss in λ, variant: lambda}
  - {name: cramer, label: Cramer}
  - auto
repeats: 1
rounds: 3
limits: {time: 20s, memory: 4GB}
published: murao-sasaki.csv
tables:
  - title: Time to invert
    name: time
    rows: [problem, n]
    ratios: [{of: Bareiss, to: E-Gauss}]
  - title: Term products
    name: products
    rows: [problem, n]
    value: term_products
    ratios: [{of: Bareiss, to: E-Gauss}]
  - title: Multiplications of polynomials
    name: multiplications
    rows: [problem, n]
    value: multiplications
    where: {algorithm: [Bareiss, E-Gauss], n: [4, 6, 10]}
    ratios: [{of: E-Gauss, to: Bareiss}]
  - title: Terms of the largest intermediate value
    name: swell
    rows: [problem, n]
    value: peak_terms
    ratios: [{of: Bareiss, to: E-Gauss}]
  - {title: Peak memory, name: memory, rows: [problem, n], value: peak_memory, where: {problem: generic}}
plots:
  - {kind: scaling, name: time, x: n, value: time}
  - {kind: scaling, name: products, x: n, value: term_products}
  - {kind: ratio, name: gain-in-time, x: n, of: Bareiss, to: E-Gauss}
  - {kind: ratio, name: gain-in-products, x: n, of: Bareiss, to: E-Gauss, value: term_products}
claims:
  - text: Efficient Gauss is cheaper on problem A, by the paper's least ratio
    source: Section 4
    metric: term_products
    <<: &gain {of: Bareiss, to: E-Gauss, at_least: 1.4}
    where: {problem: A, n: [3, 4, 5, 6]}
  - text: Efficient Gauss is cheaper on problem B, by the paper's least ratio
    source: Section 4
    metric: term_products
    <<: *gain
    where: {problem: B, n: [3, 4, 5, 6, 7]}
  - text: It curbs swell on dense matrices in many variables
    source: Abstract and section 4
    metric: peak_terms
    <<: *gain
    where: {problem: generic, n: [4, 5, 6, 7]}
  - text: Truncated products make the univariate case cheaper
    source: Section 5
    metric: term_products
    of: Bareiss
    to: E-Gauss in x
    where: {problem: A}
  - text: The gain on the paper's problems shows in seconds on FLINT too
    <<: *gain
    over: geometric-mean
    where: {problem: [A, B], n: [3, 4, 5, 6]}
  - text: It is faster in seconds where swell is severe
    <<: *gain
    where: {problem: generic, n: [6, 7]}
  - text: It stays cheaper on problem A beyond the paper's sizes
    metric: term_products
    of: Bareiss
    to: E-Gauss
    where: {problem: A, n: [7, 8, 9, 10, 12]}
  - text: Cramer's rule by shared minors is dearer than efficient Gauss
    metric: term_products
    of: Cramer
    to: E-Gauss
    over: geometric-mean
  - text: A single λ is dearer than the markers at the paper's sizes
    metric: term_products
    of: E-Gauss in λ
    to: E-Gauss
    where: {problem: [A, B], n: [3, 4, 5, 6]}
  - text: auto is within 1.5 times of the best named method
    label: best / auto
    of: [Bareiss, E-Gauss, E-Gauss in x, E-Gauss in λ, Cramer]
    to: auto
    at_least: 0.667
    above: 0.01
track:
  - {problem: A, n: 6, algorithm: [Bareiss, E-Gauss]}
  - {problem: B, n: 7, algorithm: [Bareiss, E-Gauss, Cramer]}
  - {problem: generic, n: 5, algorithm: [Bareiss, E-Gauss]}
