name: sanuki
title: Sanuki's lifting and interpolation against Bareiss
description: >
  The experiment that "Finding solutions of linear equation within polynomial entries: part II" names as future
  work: dense systems whose solution is a polynomial, or a rational function, solved whole and exactly.
task: solve
generators:
  - {name: random-polynomial, solution: [polynomial, rational], variables: 1, degree: [1, 4], n: [4, 8, 16, 32, 50]}
  - {name: random-polynomial, solution: [polynomial, rational], variables: 2, degree: [1, 2], n: [4, 8, 16, 32, 50]}
  - {name: random-polynomial, solution: [polynomial, rational], variables: 3, degree: 1, n: [4, 8, 16, 32, 50]}
algorithms:
  - bareiss
  - lifting
  - interpolation
  - {name: interpolation, label: Vandermonde, method: vandermonde, where: {n: [4, 8, 16]}}
  - modular
  - auto
repeats: 1
rounds: 3
count: false
limits: {time: 5s}
tables:
  - {title: Polynomial solutions, rows: [variables, degree, n], where: {solution: polynomial}}
  - {title: Rational solutions, rows: [variables, degree, n], where: {solution: rational}}
claims:
  - {text: Lifting wins at medium size if the solution is a polynomial, of: [bareiss, interpolation], to: lifting, where: {solution: polynomial, n: [16, 32]}}
  - {text: Lifting wins at medium size if the solution is rational, of: [bareiss, interpolation], to: lifting, where: {solution: rational, variables: 1, n: [16, 32]}}
  - {text: Interpolation beats Bareiss on large systems, of: bareiss, to: interpolation, where: {variables: 1, n: 50}}
  - {text: auto is within 1.5 times of the best named method, label: best / auto, of: [bareiss, lifting, interpolation, modular], to: auto, at_least: 0.667, above: 0.01}
track: {variables: 1, degree: 1, n: 16, solution: rational, algorithm: [lifting, interpolation]}
