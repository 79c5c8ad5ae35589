name: umeda-sasaki-4
title: Umeda and Sasaki's experiment 4, symmetric Toeplitz matrices of rational functions
description: >
  Tables 7 to 12 of "Computing determinants with rational function entries". The published seconds are from GAL;
  mem-ov is out of memory there.
task: det
generators:
  - {name: rational-toeplitz, n: [4, 5, 6], variables: [2, 4], denominators: [5, 10], fractions: [2, 4]}
  - {name: rational-toeplitz, n: [4, 5, 6], variables: [2, 4], denominators: 15, fractions: [4, 6]}
algorithms:
  - {name: r-minor, label: R-Minor}
  - {name: s-minor, label: S-Minor}
  - {name: u-minor, label: U-Minor}
  - {name: e-gauss, label: E-Gauss}
instances: 10
repeats: 1
count: false
limits: {time: 120s, memory: 8GB}
published: umeda-sasaki-4.csv
headings: {n: "#N", variables: "#V", denominators: "#D", fractions: "#T", result_fractions: fractions}
tables:
  - title: "Table 7: #V = 2, #D = 5"
    <<: &layout {rows: n, columns: [fractions, algorithm], aggregate: mean}
    where: {variables: 2, denominators: 5}
  - title: "Table 8: #V = 4, #D = 5"
    <<: *layout
    where: {variables: 4, denominators: 5}
  - title: "Table 9: #V = 2, #D = 10"
    <<: *layout
    where: {variables: 2, denominators: 10}
  - title: "Table 10: #V = 4, #D = 10"
    <<: *layout
    where: {variables: 4, denominators: 10}
  - title: "Table 11: #V = 2, #D = 15"
    <<: *layout
    where: {variables: 2, denominators: 15}
  - title: "Table 12: #V = 4, #D = 15"
    <<: *layout
    where: {variables: 4, denominators: 15}
  - title: The largest sizes and costs at order 6, by U-Minor
    rows: [variables, denominators, fractions]
    columns: []
    value: [substituted_terms, result_fractions, time, peak_memory]
    aggregate: max
    where: {n: 6, algorithm: U-Minor}
claims:
  - {text: S-Minor is 3 to 6 times faster, of: R-Minor, to: S-Minor, at_least: 3, over: geometric-mean, aggregate: mean}
  - {text: U-Minor is 3 to 6 times faster, of: R-Minor, to: U-Minor, at_least: 3, over: geometric-mean, aggregate: mean}
  - {text: Elimination is slower than minors, of: E-Gauss, to: S-Minor, aggregate: mean}
track: {n: 5, variables: 2, denominators: 5, fractions: 4, algorithm: U-Minor}
