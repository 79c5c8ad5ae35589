name: sanuki-floats
title: Lifting and interpolation in doubles
task: solve
generators:
  - {name: random-polynomial, solution: [polynomial, rational], n: [4, 8, 16, 32, 50]}
algorithms: [lifting, interpolation]
arithmetic: double
instances: 5
repeats: 1
tables:
  - {title: Linear entries in one variable, rows: [solution, n], value: [time, rel_error, lost_terms]}
