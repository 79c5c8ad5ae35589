name: resultant-errors
group: papers
takes: 16min
title: Error and time of float resultants against degree
description: >
  Random pairs in two variables whose coefficients are linear in y, with ordinary and with small leading
  coefficients: the study that Sato and Sasaki left open, interpolation included. The paper makes no claim
  about time.
task: resultant
generators:
  - {name: resultant-random, degree: [2, 3, 4, 6, 8, 10], coefficient_degree: 1, leading: [1.0, 0.001]}
algorithms: [subresultant, bezout-bareiss, bezout-minor, bezout-efficient-gauss, interpolation]
arithmetic: [double, efloat]
instances: 10
repeats: 1
limits: {time: 20s}
tables:
  - {title: True relative error in doubles, rows: [leading, degree], value: rel_error, where: {arithmetic: double}}
  - {title: Time in doubles, rows: degree, where: {arithmetic: double, leading: 1.0}}
  - {title: Term products in doubles, rows: degree, value: term_products, where: {arithmetic: double, leading: 1.0}}
  - {title: True relative error in efloat, rows: [leading, degree], value: rel_error, where: {arithmetic: efloat}}
  - {title: Largest estimate of efloat, rows: [leading, degree], value: est_error_max, where: {arithmetic: efloat}}
  - {title: Most terms lost in efloat, rows: [leading, degree], value: lost_terms, aggregate: max, where: {arithmetic: efloat}}
claims:
  - text: Efficient Gauss stays about as accurate as minors
    metric: rel_error
    of: bezout-minor
    to: bezout-efficient-gauss
    at_least: 0.1
    where: {arithmetic: double}
  - text: Efficient Gauss overtakes minors at degree 10
    of: bezout-minor
    to: bezout-efficient-gauss
    over: geometric-mean
    where: {degree: 10}
  - text: Efficient Gauss overtakes minors at degree 10 in term products
    metric: term_products
    of: bezout-minor
    to: bezout-efficient-gauss
    over: geometric-mean
    where: {degree: 10}
track: {degree: 6, leading: 1.0, arithmetic: double, algorithm: [bezout-bareiss, bezout-minor, bezout-efficient-gauss]}
