name: sato-sasaki
group: papers
takes: 10s
title: Sato and Sasaki's cancellation errors in float resultants
description: >
  Tables 1 to 3 of "Cancellation errors in multivariate resultant computation with floating-point numbers". The
  published figures are effective-float estimates; the true errors are measured against the exact resultant.
task: resultant
generators:
  - {name: resultant-pair, pair: [P1-P2, P3-P4]}
algorithms: [subresultant, bezout-bareiss, bezout-minor, bezout-efficient-gauss, sylvester, interpolation]
arithmetic: [efloat, double]
repeats: 1
rounds: 5
published: sato-sasaki.csv
tables:
  - title: "Table 1: relative errors along the subresultant sequence of P1 and P2"
    rows: step
    columns: []
    value: [est_error_max, rel_error]
    where: {pair: P1-P2, algorithm: subresultant, arithmetic: efloat}
  - title: "Table 2: relative errors of res(P1, P2)"
    <<: &errors
      rows: algorithm
      columns: []
      value: [est_error_min, est_error_max, rel_error, spurious_terms, lost_terms]
    where: {pair: P1-P2, arithmetic: efloat}
  - title: "Table 3: relative errors of res(P3, P4)"
    <<: *errors
    where: {pair: P3-P4, arithmetic: efloat}
  - {title: True errors in plain doubles, rows: algorithm, columns: pair, value: [rel_error, spurious_terms], where: {arithmetic: double}}
  - title: Costs in effective floats
    name: costs
    rows: algorithm
    columns: pair
    value: [time, term_products]
    where: {arithmetic: efloat}
plots:
  - {name: errors, kind: bars, value: rel_error, where: {arithmetic: double}}
  - {name: error-against-time, kind: error, where: {arithmetic: double}}
claims:
  - text: The subresultant sequence cancels far more than Bareiss
    source: Section 3, tables 2 and 3
    <<: &estimates {metric: est_error_max, where: {arithmetic: efloat}}
    of: subresultant
    to: bezout-bareiss
    at_least: 100
  - text: Methods that divide polynomials cancel more than minors, by the paper's least ratio
    source: Section 3, tables 2 and 3
    <<: *estimates
    of: [subresultant, bezout-bareiss]
    to: bezout-minor
    at_least: 7.7
  - text: Efficient Gauss cancels about as little as minors
    source: Section 3, tables 2 and 3
    <<: *estimates
    of: bezout-minor
    to: bezout-efficient-gauss
    at_least: 0.5
  - text: In true error, the subresultant sequence is worse than Bareiss
    metric: rel_error
    of: subresultant
    to: bezout-bareiss
    where: {arithmetic: efloat}
  - text: In true error, methods that divide polynomials lose far more than minors
    metric: rel_error
    of: [subresultant, bezout-bareiss]
    to: bezout-minor
    at_least: 1000
  - text: In true error, efficient Gauss is about as accurate as minors
    metric: rel_error
    of: bezout-minor
    to: bezout-efficient-gauss
    at_least: 0.1
track: {arithmetic: efloat, algorithm: [subresultant, bezout-bareiss, bezout-minor, bezout-efficient-gauss, interpolation], pair: P3-P4}
