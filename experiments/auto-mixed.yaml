name: auto-mixed
title: auto on 240 mixed random problems
description: >
  Four tasks, four patterns, five kinds of entry and three draws of each. The seed is used by no other experiment, and
  by none of the measurements behind auto's weights.
group: calibration
takes: 20min
task: det
seed: 16180
generators:
  - &polynomial
    name: mixed-random
    question: det
    pattern: [dense, sparse, banded, block]
    entries: [univariate, few, many, long]
    draw: [1, 2, 3]
  - {<<: *polynomial, task: solve, question: solve}
  - {<<: *polynomial, task: inverse, question: inverse}
  - {<<: *polynomial, task: resultant, question: resultant}
  # Some of these take seconds, and a named method must be let run for a fifth of that to be compared.
  - &rational {<<: *polynomial, entries: rational, limits: {time: 1.2s}}
  - {<<: *rational, task: solve, question: solve}
  - {<<: *rational, task: inverse, question: inverse}
  - {<<: *rational, task: resultant, question: resultant}
algorithms:
  - modular
  - {name: packed-minor, where: &matrices {task: [det, solve, inverse]}}
  - {name: bareiss, where: *matrices}
  - {name: laplace, where: *matrices}
  - {name: minor, where: {task: det}}
  - {name: u-minor, where: {task: det, entries: rational}}
  - {name: bezout-minor, where: {task: resultant}}
  - {name: subresultant, where: {task: resultant}}
  - {name: flint, where: {task: resultant}}
  - {name: auto, limits: {time: 10s}}
repeats: 1
rounds: 6
count: false
limits: {time: 0.3s, memory: 4GB}
tables:
  - title: Time
    rows: [task, pattern, entries, draw]
    show: [auto]
    ratios:
      - of: &named [modular, packed-minor, bareiss, laplace, minor, u-minor, bezout-minor, subresultant, flint]
        to: auto
        label: best / auto
plots:
  - {name: profile, kind: profile}
claims:
  - text: auto is within 2 times of the best named method in 95% of the cells over 10 ms
    label: best / auto
    of: *named
    to: auto
    at_least: 0.5
    share: 0.95
    above: 0.01
  - {text: auto is within 5 times of the best named method in all cells over 10 ms, label: best / auto, of: *named, to: auto, at_least: 0.2, above: 0.01}
  - {text: auto is within 5 times of the best named method in all cells, label: best / auto, of: *named, to: auto, at_least: 0.2}
