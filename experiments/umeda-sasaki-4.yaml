name: umeda-sasaki-4
group: papers
takes: 14min
title: Umeda and Sasaki's experiment 4, symmetric Toeplitz matrices of rational functions
description: >
  Tables 7 to 12 of "Computing determinants with rational function entries". The published seconds are from GAL;
  mem-ov is out of memory there. The grid and its 10 instances are the paper's. R-Minor without gcds, which is not
  in the paper, runs up to order 5 and 10 denominators.
task: det
generators:
  - {name: rational-toeplitz, n: [4, 5, 6], variables: [2, 4], denominators: [5, 10], fractions: [2, 4]}
  - {name: rational-toeplitz, n: [4, 5, 6], variables: [2, 4], denominators: 15, fractions: [4, 6], limits: {time: 1s}}
algorithms:
  - {name: r-minor, label: R-Minor, reduce: true}
  - {name: r-minor, label: R-Minor without gcds, where: &smaller {n: [4, 5], denominators: [5, 10]}}
  - {name: s-minor, label: S-Minor}
  - {name: u-minor, label: U-Minor}
  - {name: e-gauss, label: E-Gauss}
instances: 10
repeats: 1
count: false
limits: {time: 2s, memory: 8GB}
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
    where: {n: 6, denominators: [5, 10], algorithm: U-Minor}
claims:
  - {text: S-Minor is at least 3 times faster, source: Abstract, of: R-Minor, to: S-Minor, at_least: 3, <<: &mean {over: geometric-mean, aggregate: mean}}
  - {text: U-Minor is at least 3 times faster, source: Abstract, of: R-Minor, to: U-Minor, at_least: 3, <<: *mean}
  - {text: Elimination is slower than minors, source: Section 5, of: E-Gauss, to: S-Minor, <<: *mean}
  - {text: S-Minor is 5 to 6 times faster on Toeplitz matrices, source: Section 4.2, of: R-Minor, to: S-Minor, at_least: 5, <<: *mean}
  - {text: S-Minor is 3 times faster than R-Minor without gcds too, of: R-Minor without gcds, to: S-Minor, at_least: 3, where: *smaller, <<: *mean}
  - {text: U-Minor is 3 times faster than R-Minor without gcds too, of: R-Minor without gcds, to: U-Minor, at_least: 3, where: *smaller, <<: *mean}
  - {text: "Elimination is slower by the paper's least ratio", of: E-Gauss, to: S-Minor, at_least: 5.6, <<: *mean}
track: {n: 5, variables: 2, denominators: 5, fractions: 4, algorithm: U-Minor}
