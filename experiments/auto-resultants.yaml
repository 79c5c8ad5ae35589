name: auto-resultants
title: auto beside FLINT's own resultant
description: Many rounds, since the smallest take microseconds and their ratios lie near 1.
group: calibration
takes: 2min
task: resultant
generators:
  - {name: resultant-random, label: dense, degree: [3, 5, 8, 12], variables: [2, 3], divisor: 1}
  - {name: resultant-random, label: dense, degree: [16, 32, 64], variables: 2, divisor: 1}
  - {name: resultant-random, label: few terms, degree: [3, 4, 6], variables: [4, 6], terms: 2, divisor: 1}
  - {name: resultant-random, label: rational, degree: [4, 10], variables: [2, 3]}
  - {name: resultant-random, label: numbers, degree: [10, 100, 400], variables: 1, divisor: 1}
  - {name: resultant-pair, label: Sato and Sasaki, pair: [P1-P2, P3-P4]}
algorithms: [flint, auto]
repeats: 1
rounds: 12
count: false
limits: {time: 1s, memory: 4GB}
tables:
  - {title: Time, rows: [problem, variables, degree], ratios: [{of: flint, to: auto}]}
claims:
  - {text: auto is never slower than 1.2 times FLINT's resultant, of: flint, to: auto, at_least: 0.833}
