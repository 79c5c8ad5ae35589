name: sanuki-series
group: papers
takes: 1min
title: Sanuki's lifting to a given order, at regular and singular points
description: >
  What lifting is for: the first terms of a solution's power series, beside the whole solution by two other
  methods. The constant matrix A⁽⁰⁾ is regular (section 2.1), one short of full rank (3.1), or zero (3.2).
task: solve
generators:
  - {name: random-polynomial, label: regular, variables: [1, 3], n: [8, 16, 32]}
  - {name: singular-at-origin, label: polynomial, constant: [regular, singular, zero], variables: 2, n: [4, 8, 16]}
  - {name: singular-at-origin, label: rational, solution: rational, constant: [regular, singular, zero], variables: 2, n: [4, 8]}
algorithms:
  - {name: lifting, label: order 2, order: 2}
  - {name: lifting, label: order 4, order: 4}
  - {name: lifting, label: order 8, order: 8, where: {problem: regular}}
  - {name: bareiss, label: "whole: bareiss"}
  - {name: auto, label: "whole: auto"}
repeats: 1
rounds: 3
count: false
limits: {time: 3s}
tables:
  - {title: Rational solutions at a regular point, name: regular, rows: [variables, n], where: {problem: regular}}
  - {title: Two variables at regular and singular points, name: singular, rows: [problem, constant, n], where: {problem: [polynomial, rational]}}
claims:
  - text: The series to order 4 is ten times cheaper than the whole solution by Bareiss
    of: "whole: bareiss"
    to: order 4
    at_least: 10
    where: {problem: regular, variables: 3, n: 16}
  - text: Where A⁽⁰⁾ is singular or zero, the series to order 2 is still cheaper than Bareiss
    of: "whole: bareiss"
    to: order 2
    over: geometric-mean
    where: {constant: [singular, zero]}
track: {constant: singular, problem: polynomial, n: 8, algorithm: order 2}
