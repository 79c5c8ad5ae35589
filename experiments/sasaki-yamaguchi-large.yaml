name: sasaki-yamaguchi-large
group: papers
takes: 2min
title: The mixed solver on large systems
description: >
  Six symbolic columns at random places, linear in three parameters, without planted hazards.
  It is reduced to 5 instances.
task: solve
generators:
  - {name: parametric, n: 200, numeric_columns: 194, shuffle: true}
algorithms:
  - mixed
  - {name: mixed, label: without refinement, refine: false}
arithmetic: double
instances: 5
repeats: 1
limits: {time: 5s, memory: 1GB}
tables:
  - {title: The worst of the instances, rows: [n, algorithm], columns: [], value: [time, peak_memory, rel_error, lost_terms], aggregate: max}
