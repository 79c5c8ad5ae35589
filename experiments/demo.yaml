name: demo
title: Inverse of the symmetric band matrix
group: examples
takes: 10s
task: inverse
generators:
  - {name: band, n: [4, 6, 8]}
algorithms: [bareiss, efficient-gauss, cramer, auto]
repeats: 5
limits: {time: 10s, memory: 1GB}
tables:
  - title: Time
    rows: n
    columns: algorithm
    value: time
    ratios: [{of: bareiss, to: efficient-gauss}, {of: bareiss, to: auto}]
  - title: Terms of the largest intermediate value
    rows: n
    columns: algorithm
    value: peak_terms
    where: {algorithm: [bareiss, efficient-gauss, cramer]}
