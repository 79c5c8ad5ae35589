name: sanuki
group: papers
takes: 210s
title: Sanuki's lifting and interpolation
description: >
  The experiment that "Finding solutions of linear equation within polynomial entries: part II" names as future
  work: dense systems whose solution is a polynomial, solved whole and exactly, against order, variables and
  degree. Rational solutions, which the paper's interpolation cannot give, are our addition. The methods that
  compute a determinant, and auto, run up to order 32, three variables and degree 2.
task: solve
generators:
  - {name: random-polynomial, solution: polynomial, variables: [1, 2, 3], degree: 1, n: [4, 8, 16, 32, 64]}
  - {name: random-polynomial, solution: polynomial, variables: [1, 2, 3], degree: [2, 4], n: [4, 8, 16, 32]}
  - {name: random-polynomial, solution: polynomial, variables: 6, degree: [1, 2], n: [4, 8, 16]}
  - {name: random-polynomial, label: two terms, solution: polynomial, terms: 2, variables: [4, 6, 8], degree: 4, n: [4, 8]}
  - {name: random-polynomial, solution: rational, variables: [1, 2], degree: 1, n: [4, 8, 16, 32]}
algorithms:
  - lifting
  - {name: solution-interpolation, label: structured, where: {solution: polynomial}}
  - {name: solution-interpolation, label: Vandermonde, method: vandermonde, where: {solution: polynomial}}
  - {name: bareiss, where: &small {n: [4, 8, 16, 32], variables: [1, 2, 3], degree: [1, 2]}}
  - {name: interpolation, where: *small}
  - {name: modular, where: *small}
  - {name: auto, where: *small}
repeats: 1
rounds: 3
count: false
limits: {time: 2s}
tables:
  - title: Polynomial solutions, by the paper's methods
    name: crossover
    rows: [variables, degree, n]
    where: {problem: random-polynomial, solution: polynomial, algorithm: [lifting, structured, Vandermonde]}
    ratios: [{of: lifting, to: Vandermonde}]
  - title: Entries and solutions of two terms of degree up to 4, which need 70, 210 and 495 points
    name: sparse
    rows: [variables, n]
    where: {problem: two terms}
    ratios: [{of: lifting, to: Vandermonde}, {of: lifting, to: structured}]
  - title: Polynomial solutions, beside the methods that compute a determinant
    name: polynomial
    rows: [variables, degree, n]
    where: {solution: polynomial, <<: *small, algorithm: [lifting, structured, bareiss, interpolation, modular, auto]}
  - {title: Rational solutions, name: rational, rows: [variables, degree, n], where: {solution: rational}}
plots:
  - {kind: ratio, name: crossover, x: n, of: lifting, to: Vandermonde, xscale: log, where: {solution: polynomial, variables: [1, 2, 3]}}
claims:
  - text: Lifting avoids the swell of elimination, and so is faster at medium size
    source: Sections 1 and 5
    of: bareiss
    to: lifting
    where: &medium {solution: polynomial, n: [16, 32], variables: [1, 2, 3], degree: [1, 2]}
    over: geometric-mean
  - text: Interpolation of the solution avoids it too
    source: Sections 1 and 5
    of: bareiss
    to: Vandermonde
    where: *medium
    over: geometric-mean
  - text: Lifting is faster than interpolation of the solution at medium size
    of: Vandermonde
    to: lifting
    over: geometric-mean
    where: {solution: polynomial, n: [16, 32]}
  - text: The structured interpolation is faster than the Vandermonde system
    of: Vandermonde
    to: structured
    at_least: 1.1
    over: geometric-mean
  - text: Lifting wins at medium size if the solution is rational
    of: [bareiss, interpolation]
    to: lifting
    where: {solution: rational, variables: 1, n: [16, 32]}
  - text: auto is within 1.5 times of the best named method
    label: best / auto
    of: [bareiss, lifting, structured, Vandermonde, interpolation, modular]
    to: auto
    at_least: 0.667
    above: 0.01
    where: *small
    over: geometric-mean
track:
  - {variables: 1, degree: 1, n: 16, solution: rational, algorithm: [lifting, interpolation]}
  - {variables: 2, degree: 1, n: 16, solution: polynomial, algorithm: [lifting, structured, Vandermonde]}
