name: toeplitz-15
title: The symmetric Toeplitz determinant of order 15
group: examples
takes: 40s
task: det
generators:
  - {name: toeplitz, n: 15}
algorithms: [auto]
repeats: 1
limits: {time: 2min, memory: 8GB}
tables:
  - {title: One call on one thread, rows: n, columns: [], value: [result_terms, time, peak_memory]}
