name: sanuki-floats
group: papers
takes: 35s
title: Lifting and interpolation in doubles
task: solve
generators:
  - {name: random-polynomial, solution: [polynomial, rational], n: [4, 8, 16, 32, 50]}
algorithms:
  - lifting
  - {name: solution-interpolation, where: {solution: polynomial}}
  - interpolation
arithmetic: double
instances: 5
repeats: 1
tables:
  - {title: Time for linear entries in one variable, name: time, rows: [solution, n]}
  - {title: True relative error, name: error, rows: [solution, n], value: rel_error}
  - {title: Most terms lost, name: lost, rows: [solution, n], value: lost_terms, aggregate: max}
