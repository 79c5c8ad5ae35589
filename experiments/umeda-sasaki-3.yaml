name: umeda-sasaki-3
group: papers
takes: 19min
title: Umeda and Sasaki's experiment 3, random matrices of rational functions
description: >
  Tables 3 to 6 of "Computing determinants with rational function entries". The published seconds are from GAL;
  mem-ov is out of memory there. The grid and its 10 instances are the paper's. R-Minor without gcds, which is not
  in the paper, runs up to order 5.
task: det
generators:
  - {name: rational-random, n: [4, 5, 6], variables: [2, 4], denominators: [5, 10], fractions: [2, 4]}
algorithms:
  - {name: r-minor, label: R-Minor, reduce: true}
  - {name: r-minor, label: R-Minor without gcds, where: &smaller {n: [4, 5]}}
  - {name: s-minor, label: S-Minor}
  - {name: u-minor, label: U-Minor, limits: {time: 10s}}
  - {name: e-gauss, label: E-Gauss}
instances: 10
repeats: 1
count: false
limits: {time: 3s, memory: 8GB}
published: umeda-sasaki-3.csv
headings: {n: "#N", variables: "#V", denominators: "#D", fractions: "#T", result_fractions: fractions}
tables:
  - title: "Table 3: #V = 2, #D = 5"
    <<: &layout {rows: n, columns: [fractions, algorithm], aggregate: mean}
    where: {variables: 2, denominators: 5}
  - title: "Table 4: #V = 4, #D = 5"
    <<: *layout
    where: {variables: 4, denominators: 5}
  - title: "Table 5: #V = 2, #D = 10"
    <<: *layout
    where: {variables: 2, denominators: 10}
  - title: "Table 6: #V = 4, #D = 10"
    <<: *layout
    where: {variables: 4, denominators: 10}
  - title: The largest sizes and costs at order 6, by U-Minor
    rows: [variables, denominators, fractions]
    columns: []
    value: [substituted_terms, result_fractions, time, peak_memory]
    aggregate: max
    where: {n: 6, algorithm: U-Minor}
claims:
  - {text: S-Minor is at least 3 times faster, source: Section 4.1, of: R-Minor, to: S-Minor, at_least: 3, <<: &mean {over: geometric-mean, aggregate: mean}}
  - {text: U-Minor is at least 3 times faster, source: Section 4.1, of: R-Minor, to: U-Minor, at_least: 3, <<: *mean}
  - {text: Elimination is slower than minors, source: Section 5, of: E-Gauss, to: S-Minor, <<: *mean}
  - {text: S-Minor is 3 times faster than R-Minor without gcds too, of: R-Minor without gcds, to: S-Minor, at_least: 3, where: *smaller, <<: *mean}
  - {text: U-Minor is 3 times faster than R-Minor without gcds too, of: R-Minor without gcds, to: U-Minor, at_least: 3, where: *smaller, <<: *mean}
  - {text: "Elimination is slower by the paper's least ratio", of: E-Gauss, to: S-Minor, at_least: 9.7, <<: *mean}
track: {n: 5, variables: 2, denominators: 5, fractions: 4}
