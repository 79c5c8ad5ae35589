name: auto-floats
title: auto on the problems of the float experiments
group: calibration
takes: 90s
task: solve
generators:
  - {name: resultant-pair, task: resultant, pair: [P1-P2, P3-P4]}
  - {name: resultant-random, task: resultant, degree: [2, 4, 6, 8, 10], coefficient_degree: 1, leading: [1.0, 0.001]}
  - {name: random-polynomial, label: linear, solution: [polynomial, rational], n: [4, 8, 16, 32, 50]}
  - {name: random-polynomial, label: three parameters, n: [3, 5, 7, 9], variables: 3}
  - {name: parametric, label: small pivot, n: 20, numeric_columns: 17, variables: 2, small_pivot: [1.0, 1.0e-12]}
  - {name: parametric, label: large, n: 200, numeric_columns: 194, shuffle: true}
algorithms:
  - {name: subresultant, where: {task: resultant}}
  - {name: bezout-minor, where: {task: resultant}}
  - {name: lifting, where: {problem: linear}}
  - {name: solution-interpolation, where: {problem: linear, solution: polynomial}}
  - {name: laplace, where: {problem: three parameters}}
  - {name: mixed, where: {generator: parametric}}
  - interpolation
  - auto
arithmetic: [double, efloat]
repeats: 1
rounds: 3
count: false
limits: {time: 2s}
tables:
  - title: Time
    rows: &points [arithmetic, problem, n, degree]
    ratios: [{of: auto, to: &named [subresultant, bezout-minor, lifting, solution-interpolation, laplace, mixed, interpolation], label: auto / best}]
  - {title: True relative error, rows: *points, value: rel_error}
  - {title: The estimates of auto, rows: [problem, n, degree], columns: [], value: [est_error_max, rel_error], where: {arithmetic: efloat, algorithm: auto}}
claims:
  - &time
    text: auto is within 1.5 times of the fastest named method in doubles
    label: best / auto
    of: *named
    to: auto
    at_least: 0.667
    above: 0.01
    where: {arithmetic: double}
  - {<<: *time, text: auto is within 1.5 times of the fastest named method in efloat, where: {arithmetic: efloat}}
  - text: auto is within twice the memory of the leanest named method
    label: leanest / auto
    metric: peak_memory
    of: *named
    to: auto
    at_least: 0.5
    above: 4000000
  - {text: auto is at most twice as far off as the most accurate named method, label: best / auto, metric: rel_error, of: *named, to: auto, at_least: 0.5, above: 1.0e-16}
