name: sasaki-yamaguchi-large
title: The mixed solver on large systems
description: Six symbolic columns at random places, linear in three parameters, without planted hazards.
task: solve
generators:
  - {name: parametric, n: 50, numeric_columns: 44, shuffle: true}
  - {name: parametric, n: 200, numeric_columns: 194, shuffle: true}
algorithms: [mixed]
arithmetic: [double, efloat]
instances: 5
repeats: 1
limits: {time: 5s, memory: 1GB}
tables:
  - {title: The worst of the instances, rows: [n, arithmetic], columns: [], value: [time, peak_memory, rel_error, lost_terms], aggregate: max}
