name: sasaki-yamaguchi-guards
group: papers
takes: 2min
title: Sasaki and Yamaguchi's guards against cancellation
description: >
  The mixed solver of "A method of reducing numerical errors in parametric linear systems solving", on systems
  of order 20 with three symbolic columns, with a planted small pivot or a pivot row of huge symbolic coefficients,
  and with nothing planted but entries spread over up to eight decades. It is reduced to 5 instances.
task: solve
generators:
  - {name: parametric, label: small pivot, n: 20, numeric_columns: 17, variables: 2, small_pivot: [1.0, 1.0e-2, 1.0e-4, 1.0e-6, 1.0e-8, 1.0e-10, 1.0e-12]}
  - {name: parametric, label: huge row, n: 20, numeric_columns: 17, variables: 2, huge_row: [1.0e+2, 1.0e+4, 1.0e+6]}
  - {name: parametric, label: wide spread, n: 20, numeric_columns: 17, variables: 2, spread: [0, 2, 4, 6, 8]}
algorithms:
  - {name: mixed, label: unguarded, pivoting: none, guard: none}
  - {name: mixed, label: two-step, pivoting: none, guard: two-step}
  - {name: mixed, label: marker, pivoting: none, guard: marker}
  - {name: mixed, label: largest, pivoting: largest, guard: none}
  - {name: mixed, label: weighted, pivoting: weighted, guard: none, refine: false}
  - {name: mixed, label: default}
arithmetic: double
instances: 5
repeats: 1
headings: {small_pivot: pivot, huge_row: factor}
tables:
  - {name: pivot, title: True relative error as the planted pivot shrinks, rows: small_pivot, value: rel_error, where: {problem: small pivot}}
  - {name: row, title: True relative error with a huge pivot row, rows: huge_row, value: rel_error, where: {problem: huge row}}
  - {name: spread, title: True relative error against the spread of magnitudes in decades, rows: spread, value: rel_error, where: {problem: wide spread}}
  - {name: worst, title: The largest error against the spread, rows: spread, value: rel_error, aggregate: max, where: {problem: wide spread}}
claims:
  - {text: The two-step guard saves digits at a small pivot, source: Section 3 and note 1, metric: rel_error, of: unguarded, to: two-step, at_least: 1000, where: {small_pivot: [1.0e-6, 1.0e-8, 1.0e-10, 1.0e-12]}}
  - {text: The marker guard saves digits at a small pivot, source: Note 4, metric: rel_error, of: unguarded, to: marker, at_least: 1000, where: {small_pivot: [1.0e-6, 1.0e-8, 1.0e-10, 1.0e-12]}}
  - {text: Pivots should weigh the symbolic coefficients, source: Section 3.1, metric: rel_error, of: largest, to: weighted, at_least: 10, where: {problem: huge row}}
  - {text: "Over eight decades, a guard without pivoting saves as many digits", metric: rel_error, of: unguarded, to: [two-step, marker], at_least: 1000, where: {spread: 8}}
  - {text: "Over eight decades, pivoting saves them", metric: rel_error, of: unguarded, to: weighted, at_least: 1000, where: {spread: 8}}
track: {small_pivot: 1.0e-8, algorithm: [unguarded, two-step, marker, weighted]}
