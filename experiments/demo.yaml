name: demo
title: Inverse of the symmetric band matrix
task: inverse
generators:
  - {name: band, n: [4, 6, 8]}
algorithms: [bareiss, efficient-gauss, cramer]
repeats: 5
limits: {time: 10s, memory: 1GB}
tables:
  - {title: Time, rows: n, columns: algorithm, value: time, ratios: [{of: bareiss, to: efficient-gauss}]}
  - {title: Terms of the largest intermediate value, rows: n, columns: algorithm, value: peak_terms}
